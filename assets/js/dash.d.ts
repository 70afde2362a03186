// Declare the globals that Dash, its components and Plotly put on `window`.

interface Window {
  dash_clientside: { set_props(id: string, props: Record<string, unknown>): void; textonic: object };
  dash_ag_grid: { getApiAsync(id: string): Promise<unknown> };
  dashAgGridComponentFunctions: object;
  React: { createElement(tag: string, properties?: object, ...children: unknown[]): unknown };
  Plotly: { react(element: HTMLElement, figure: object): void };
}
