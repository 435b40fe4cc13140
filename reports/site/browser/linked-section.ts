/** Runs in the browser as its own text, so it can use nothing from outside itself. */
export function openLinkedSection(): void {
  const open = (): void => {
    const section = document.getElementById(location.hash.slice(1));
    if (!(section instanceof HTMLDetailsElement)) return;
    section.open = true;
    section.querySelector('summary')?.focus({ preventScroll: true });
    section.scrollIntoView();
  };
  addEventListener('hashchange', open);
  open();
}
