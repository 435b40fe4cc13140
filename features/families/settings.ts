/** An ORM's switches that change how it writes and loads. None may change what is stored. */
import { type Setting, settingSchema } from '../../scenario/format.js';
import { type Definition, family } from '../family.js';

const features = Object.fromEntries(
  settingSchema.options.map((name): [string, Definition] => [
    name,
    {
      scenario: ({ mapping }) => !!mapping.settings?.includes(name),
      weights: { settings: 45, bulk: 15, others: 6 },
    },
  ]),
) as Record<Setting, Definition & { weights: object }>;

export const settings = family({
  features,
  stage: 'restrictions',
  generate(decorator) {
    for (const name of decorator.choices.shuffled(
      settingSchema.options.filter((setting) => decorator.traits[setting]),
    ))
      decorator.attempt((draft) =>
        Object.assign(draft, { settings: [...(draft.settings ?? []), name].sort() }),
      );
  },
  without(scenario) {
    const { settings: used = [], ...plain } = scenario.mapping;
    const fewer =
      used.length > 1 ? used.map((_, index) => ({ ...plain, settings: used.toSpliced(index, 1) })) : [];
    return [plain, ...fewer].map((mapping) => ({ ...scenario, mapping }));
  },
});
