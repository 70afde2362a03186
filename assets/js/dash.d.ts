// Declare the globals that Dash and Plotly put on `window`.

interface Window {
  dash_clientside: { set_props(id: string, props: Record<string, unknown>): void; textonic: object };
  Plotly: { react(element: HTMLElement, figure: object): void };
}
