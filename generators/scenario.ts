/** Random scenarios for one mapping: stored rows, then rounds of commands that each end in a flush. */

import type fc from 'fast-check';
import type { FlushPlan } from '../oracle/flush/plan.js';
import { isDirect } from '../scenario/direct-writes.js';
import { FORMAT, type Mapping, type Scenario } from '../scenario/format.js';
import { givenOf } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { isChosen } from '../scenario/storage/keys.js';
import { choicesArbitrary } from './choices.js';
import { randomGraph } from './graph.js';
import { COMMANDS, type Command, type Swarm } from './recipe.js';
import { editValues, reorder } from './steps/collection-commands.js';
import { rekey, reuse, trash } from './steps/column-commands.js';
import { abandon, create, succeed } from './steps/create-commands.js';
import { write } from './steps/direct-command.js';
import { link, refill, restate, share, undo, unlink } from './steps/link-commands.js';
import { edit, exchange, lifecycle, load } from './steps/object-commands.js';
import { patch, skim } from './steps/partial-commands.js';
import { Program } from './steps/program.js';
import { remove } from './steps/remove-commands.js';
import { fork, interfere, lock } from './steps/second-writer-commands.js';
import { shortcut } from './steps/shortcut-command.js';
import { detach, merge, misuse, query, refresh, transaction } from './steps/state-commands.js';
import { embed, look, mutate } from './steps/value-commands.js';

const PERFORMERS: Record<Command, (program: Program) => void> = {
  edit,
  exchange,
  link,
  unlink,
  undo,
  refill,
  share,
  create,
  remove,
  succeed,
  abandon,
  load,
  lifecycle,
  values: editValues,
  reorder,
  merge,
  detach,
  misuse,
  refresh,
  query,
  transaction,
  restate,
  shortcut,
  look,
  mutate,
  embed,
  write,
  interfere,
  lock,
  fork,
  skim,
  patch,
  rekey,
  reuse,
  trash,
};

const ATTEMPTS = 4;

export function scenarioArbitrary(mapping: Mapping, swarm: Swarm): fc.Arbitrary<Scenario> {
  return choicesArbitrary.map((choices) => {
    const model = modelOf(mapping);
    const graph = randomGraph({ choices, traits: swarm.traits }, model);
    const program = new Program(choices, model, swarm, graph);
    for (let rounds = choices.pick([1, 1, 2, 2, 2, 3, 4]) ?? 1; rounds > 0; rounds--) {
      playRound(program, swarm);
      if (!program.ended && !isDirect(program.steps.at(-1)))
        program.emit({
          op: 'flush',
          ...(swarm.traits['implicit-flush'] && choices.chance(60) && { implicit: true }),
        });
      if (program.ended || program.derailed) break;
      if (rounds > 1 && choices.chance(program.context.outdated ? 95 : 25)) program.emit({ op: 'reopen' });
    }
    const scenario: Scenario = {
      format: FORMAT,
      mapping,
      given: givenOf(model, graph),
      steps: program.steps,
    };
    if (swarm.traits['zero-key']) addZeroKeys(program, scenario);
    return scenario;
  });
}

/** Gives the key 0 to one stored or new object of each hierarchy. */
function addZeroKeys({ choices, model }: Program, { given = {}, steps }: Scenario): void {
  const objects = [...Object.values(given), ...steps.filter((step) => step.op === 'new')];
  for (const root of [...model.entities.values()].filter((entity) => !entity.base && isChosen(entity))) {
    const object = choices.pick(
      objects.filter((one) => model.entities.get(one.entity)?.root === root.root && !('reuses' in one)),
    );
    if (object) object.key = 0;
  }
}

/** Questions that this profile leaves open, but that a specification decides. */
const SETTLED_ELSEWHERE = ['detached-object', 'reversed-lifecycle'];

function isSound({ doubts, mustFail }: FlushPlan): boolean {
  return (
    doubts.every(({ question }) => SETTLED_ELSEWHERE.includes(question)) &&
    (!mustFail || mustFail.rule === 'detached-object')
  );
}

/**
 * A flush that must fail, or that no rule decides, ends the case and checks little. So a command that leads
 * to one is usually taken back, but not always: those flushes are part of what is tested.
 */
function playRound(program: Program, swarm: Swarm): void {
  const { choices } = program;
  const weights = COMMANDS.map((command) => [command, swarm.commands[command]] as const);
  const loads = program.context.flushes === 0 ? choices.below(swarm.traits.unloaded ? 2 : 5) : 0;
  for (let count = loads; count > 0; count--)
    program.attempt(
      () => load(program),
      () => true,
    );
  for (let count = choices.pick([1, 1, 1, 2, 2, 3, 4]) ?? 1; count > 0; count--) {
    const daring = choices.chance(swarm.traits.reckless ? 40 : 4);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      const wasDerailed = program.derailed;
      const perform = PERFORMERS[choices.weighted(weights) ?? 'edit'];
      const kept = program.attempt(
        () => perform(program),
        (plan) => daring || (isSound(plan) && program.derailed === wasDerailed),
      );
      if (kept) break;
    }
  }
}
