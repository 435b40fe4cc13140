/** Random scenarios for one mapping: stored rows, then rounds of commands that each end in a flush. */

import type { Choices } from '../features/choices.js';
import type { FlushPlan } from '../oracle/flush/plan.js';
import { isDirect } from '../scenario/direct-writes.js';
import { FORMAT, type Mapping, type Scenario } from '../scenario/format.js';
import { givenOf } from '../scenario/graph.js';
import { modelOf } from '../scenario/layout-of.js';
import { isChosen } from '../scenario/storage/keys.js';

import { randomGraph } from './graph.js';
import { COMMANDS, type Command, type Swarm } from './recipe.js';
import { editValues, reorder } from './steps/collection-commands.js';
import { rekey, reuse, trash } from './steps/column-commands.js';
import { abandon, create, succeed } from './steps/create-commands.js';
import { write } from './steps/direct-command.js';
import { link, refill, share, undo, unlink } from './steps/link-commands.js';
import { edit, exchange, lifecycle, load } from './steps/object-commands.js';
import { patch, skim } from './steps/partial-commands.js';
import { Program } from './steps/program.js';
import { remove } from './steps/remove-commands.js';
import { fork, interfere, lock } from './steps/second-writer-commands.js';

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

export function randomScenario(choices: Choices, mapping: Mapping, swarm: Swarm): Scenario {
  const model = modelOf(mapping);
  const graph = randomGraph({ choices, traits: swarm.traits }, model, swarm.isSmall);
  const program = new Program(choices, model, swarm, graph);
  const counts = swarm.isSmall ? [1, 1, 1, 1, 2] : [1, 1, 2, 2, 2, 3, 4];
  let { leads = [] } = swarm;
  for (let rounds = choices.pick(counts) ?? 1; rounds > 0; rounds--) {
    const isLeading = leads.length > 0 && (rounds === 1 || choices.chance(50));
    playRound(program, isLeading ? leads : []);
    if (isLeading) leads = [];
    commit(program);
    if (program.ended || program.derailed) break;
    if (rounds > 1 && choices.chance(program.context.outdated ? 95 : 25)) program.emit({ op: 'reopen' });
  }
  const scenario: Scenario = { format: FORMAT, mapping, given: givenOf(model, graph), steps: program.steps };
  if (swarm.traits['zero-key']) addZeroKeys(program, scenario);
  return scenario;
}

export function commit(program: Program): void {
  if (program.ended || isDirect(program.steps.at(-1))) return;
  program.emit({ op: 'flush', ...(program.uses('implicit-flush', 60) && { implicit: true }) });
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

function playRound(program: Program, leads: Command[]): void {
  const { choices, traits, swarm } = program;
  const most = traits.unloaded ? 1 : swarm.isSmall ? 2 : 4;
  for (let loads = program.context.flushes === 0 ? choices.between(0, most) : 0; loads > 0; loads--)
    program.attempt(
      () => load(program),
      () => true,
    );
  const count = choices.pick(swarm.isSmall ? [1, 1, 2] : [1, 1, 1, 2, 2, 3, 4]) ?? 1;
  const others = Array.from({ length: count - leads.length }, () => undefined);
  for (const lead of choices.shuffled([...leads, ...others])) playCommand(program, lead);
}

/**
 * A flush that must fail, or that no rule decides, ends the case and checks little. So a command that leads
 * to one is usually taken back, but not always: those flushes are part of what is tested.
 */
export function playCommand(program: Program, wanted?: Command): void {
  const { choices, traits, swarm } = program;
  const weights = COMMANDS.map((command) => [command, swarm.commands[command]] as const);
  const daring = choices.chance(traits.reckless ? 40 : 4);
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const wasDerailed = program.derailed;
    const perform = PERFORMERS[(attempt < ATTEMPTS / 2 && wanted) || (choices.weighted(weights) ?? 'edit')];
    const kept = program.attempt(
      () => perform(program),
      (plan) => daring || (isSound(plan) && program.derailed === wasDerailed),
    );
    if (kept) return;
  }
}
