/**
 * Filters the table and the list of defects, and keeps the choices in the address. An item is a defect, or a behaviour
 * with its variants as parts, and has a cell for each target. Runs in the browser as its own text, so it can use nothing
 * from outside itself.
 */
export function startFilters(): void {
  const form = document.querySelector<HTMLFormElement>('form.filters');
  if (!form) return;
  const all = (selector: string, within: ParentNode = document): HTMLElement[] => [
    ...within.querySelectorAll<HTMLElement>(selector),
  ];
  const controls = [...form.querySelectorAll<HTMLInputElement | HTMLSelectElement>('[name]')];
  const items = all('[data-item]').map((element) => {
    const parts = all('[data-part]', element);
    return {
      element,
      parts: (parts.length > 0 ? parts : [element]).map((part) => ({
        words: `${element.dataset.item} ${part.dataset.part ?? ''}`,
        cells: all('[data-cell]', part),
      })),
    };
  });
  const placed = all('[data-db]');
  const groups = all('[data-group]');

  const isBox = (control: Element): control is HTMLInputElement =>
    control instanceof HTMLInputElement && control.type !== 'search';

  const restore = (query: URLSearchParams): void => {
    for (const control of controls) {
      const values = query.getAll(control.name);
      if (!isBox(control)) control.value = values[0] ?? '';
      else if (values.includes(control.value)) control.checked = true;
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
    }
  };

  const choices = (): URLSearchParams =>
    new URLSearchParams(
      controls
        .filter((control) => control.value && (!isBox(control) || control.checked))
        .map(({ name, value }) => [name, value]),
    );

  const test = (query: URLSearchParams): ((item: string, cells: HTMLElement[]) => boolean) => {
    const words = (query.get('q') ?? '').toLowerCase().split(/\s+/).filter(Boolean);
    const required = [query.get('show'), query.has('changed') && 'changed'].filter((tag) => !!tag);
    const isWanted = ({ dataset }: HTMLElement): boolean =>
      required.every((tag) => ` ${dataset.cell} `.includes(` ${tag} `));
    return (item, cells) => {
      const answers = new Set(cells.flatMap(({ dataset }) => dataset.answer ?? []));
      if (!cells.some(isWanted) || (query.has('differences') && answers.size < 2)) return false;
      if (words.length === 0) return true;
      const texts = cells.map(({ textContent, dataset }) => `${textContent} ${dataset.terms ?? ''}`);
      const text = `${item} ${texts.join(' ')}`.toLowerCase();
      return words.every((word) => text.includes(word));
    };
  };

  const show = (element: HTMLElement, isShown: boolean): void => {
    if (element.hidden === isShown) element.hidden = !isShown;
  };

  const apply = (): void => {
    const query = choices();
    const [database, orms] = [query.get('db'), query.getAll('orm')];
    for (const element of placed) {
      const { db, orm = '' } = element.dataset;
      show(element, (!database || db === database) && (orms.length === 0 || orms.includes(orm)));
    }
    const passes = test(query);
    for (const { element, parts } of items) {
      const first = parts.findIndex(({ words, cells }) =>
        passes(
          words,
          cells.filter(({ hidden }) => !hidden),
        ),
      );
      show(element, first >= 0);
      // What matches may be a folded variant.
      const variants = element.querySelector('details');
      if (variants) variants.open = first > 0;
    }
    for (const group of groups) show(group, !!group.querySelector('[data-item]:not([hidden])'));
    // A topic's heading is a section of the table beside those of its behaviours, since sections do not nest.
    for (const topic of all('[data-topic]'))
      show(topic, !!document.querySelector(`[data-of="${topic.dataset.topic}"]:not([hidden])`));
    const width = all('thead [data-db]:not([hidden])').length + 1;
    for (const heading of document.querySelectorAll<HTMLTableCellElement>('th[colspan]'))
      heading.colSpan = width;
    const count = items.filter(({ element }) => !element.hidden).length;
    for (const output of all('output', form))
      output.textContent = `${count} of ${items.length} ${form.dataset.noun}`;
    for (const message of all('.nothing')) show(message, count === 0);
  };

  const change = (): void => {
    apply();
    const query = choices().toString();
    history.replaceState(null, '', `${location.pathname}${query && `?${query}`}`);
  };

  form.addEventListener('input', change);
  form.addEventListener('submit', (event) => event.preventDefault());
  // The controls take their defaults only after this event.
  form.addEventListener('reset', () => setTimeout(change));
  restore(new URLSearchParams(location.search));
  apply();
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}
