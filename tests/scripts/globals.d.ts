/* As much of Plotly, and of what the unchecked scripts put on `Lagscope`, as the checked ones use. */

type Changes = Record<string, unknown>;
type Params = Record<string, string | string[]>;
type Offer = { name: string; details: string; question: string; params: Params };
type Point = { x?: unknown; y?: unknown; customdata?: unknown };
type Time = string | number;
type JobName = { task: string; params: object };
type Job = { state: string | null; active: boolean; share?: number; error?: string | null };
type Status = { failed?: boolean; progress?: number | true; action?: [string, () => void] };

interface Plot extends HTMLElement {
  data: { x: Time[] }[];
  layout: { xaxis: { range: Time[] }; meta: { digits?: number } };
  on(name: "plotly_hover", listener: (event: { points: Point[] }) => void): void;
  removeListener(name: "plotly_hover", listener: (event: { points: Point[] }) => void): void;
}

declare const Plotly: {
  Fx: { unhover(plot: Plot): void };
  purge(plot: HTMLElement): void;
  react(plot: HTMLElement, figure: object): Promise<unknown>;
};

declare const Lagscope: {
  change(changes: Changes, history?: "push" | "replace"): void;
  clickChanges(frame: HTMLElement, point: Point): Changes | null;
  comparedAt(place: Record<string, string | string[]>): Changes;
  config: { prefix: string; plotly: string; lasting: string[]; sent: string[]; decisions: string[]; repeatable: string[] };
  drawPanel(panel: HTMLElement, request: object, isLatest: () => boolean): Promise<void>;
  element(tag: string, properties: object, ...children: (Node | string)[]): HTMLElement;
  fillControls(component: { props: object }): void;
  followJob(
    first: "start" | "watch",
    listener: {
      ask(command: string): Promise<Job>;
      wanted(): boolean;
      onState(job: Job): void;
      onTrouble(message: string): void;
    },
  ): Promise<Job | undefined>;
  get(name: "leave_out"): string[] | undefined;
  inView(element: Element): boolean;
  onClick(selector: string, listener: (target: HTMLElement) => void): void;
  received(): void;
  redraw(...panels: string[]): void;
  wasAfter(before: Params, after: Params, isGiven: boolean): string[];
  model: { parse(text: string, period: number): object | null };
  onChange(listener: () => void): void;
  onDrawn(listener: () => void): void;
  spans: { moves(plot: Plot): boolean; leaveOut(plot: Plot): void };
  status(text?: string, options?: Status): void;
  restore(params: Changes): void;
  keepChosen(old: Params): Promise<void>;
  seriesOf(params: Params): string;
  post(route: "_offer" | "_keep", body: object): Promise<Offer>;
  post(route: "_misfits", body: object): Promise<Changes>;
  post(route: string, body: object): Promise<Job>;
  isDownloading(job: JobName): boolean;
  jobWords(job: Job, doing?: string): string;
  params(): Record<string, string | string[]>;
  whenPlotlyRests(): Promise<unknown>;
};

declare const dash_clientside: { set_props(id: string, props: object): void };
