/**
 * Loads the WebAssembly module. With no `source` it is the file `isotopy.wasm` beside this one.
 *
 * To stop a run, end its worker, and give the next worker the same compiled module.
 */
export function load(source?: Source | WebAssembly.Module, options?: LoadOptions): Promise<Isotopy>;

/** Fetches and compiles the module, without starting it. The result can be posted to workers. */
export function compile(source?: Source | WebAssembly.Module): Promise<WebAssembly.Module>;

/** An address, or in Node a path; a response; or the bytes. */
export type Source = string | URL | Response | ArrayBuffer | ArrayBufferView;

export interface LoadOptions {
  /** The package's `font.ttf`, if it is not beside this file. A browser fetches it for the first PNG or SVG. */
  font?: Source;
}

/** Every method blocks its thread until it is done, and throws an {@link IsotopyError} if it fails. */
export interface Isotopy {
  /** Meshes the set that an equation, a condition or a pasted plotting call gives. */
  mesh(text: string, options?: MeshOptions): Mesh;
  /** Thickens that set into a closed solid for a 3D printer. */
  model(text: string, options?: ModelOptions): Model;
  /** Reads a text without meshing it. */
  read(text: string, options?: ReadOptions): Reading;
  /** The names in a text that need a value, in order of first use. */
  parameters(text: string, options?: ReadOptions): string[];
  /** Reads the bytes of a text file in any usual encoding, or of a SURFER `.jsurf` file. */
  decode(bytes: ArrayBuffer | ArrayBufferView): Decoded;
  /** The gallery of famous curves and surfaces. */
  examples(): Example[];
}

/** A string is read exactly: `"1/3"`. A number stands for its shortest decimal, so `0.1` is 1/10. */
export type Exact = number | string;

export interface Limits {
  /** In seconds. By default there is none. */
  timeLimit?: number;
  /** Called as the work goes on. If it throws, the work stops and the call throws the same value. */
  onProgress?: (stage: string, done: number, total: number) => void;
}

export interface ReadOptions extends Limits {
  /** Values of the free parameters. A string may be any constant, such as `"sqrt(2)/2"`. */
  parameters?: Record<string, Exact>;
  /** Two or three names to use in place of x, y and z. */
  variables?: readonly string[];
  /** Reads `x2y3` as x²y³. */
  shortPowers?: boolean;
}

export interface SetOptions extends ReadOptions {
  /**
   * R for ±R on every axis; one range for every axis; or four or six bounds. A string may hold them
   * all, with commas between. By default it is the ball's box, the ranges of a pasted call, or chosen.
   */
  box?: Exact | readonly Exact[];
  /** Keeps only what is in a ball: its radius, then any centre. `"auto"` chooses one, or takes a SURFER file's. */
  ball?: Exact | readonly Exact[];
  /** Meshes in space even if there is no z. */
  surface?: boolean;
  /** Refuses work that would take more triangles, which bounds the memory. The default is 5 million. */
  maxTriangles?: number;
}

/** At most one of these may be given. The default is a tolerance of a thousandth of the box's diagonal. */
export interface MeshOptions extends SetOptions {
  /** The mesh and the set are each within this distance of the other. */
  tolerance?: number;
  /** The tolerance, as a share of the box's diagonal. */
  relativeTolerance?: number;
  /** An isotopy carries the mesh to the set, and moves no point farther than this. */
  eps?: number;
  /** Proves the topology, and no distance. */
  topologyOnly?: boolean;
}

/** Lengths are in millimetres. */
export interface ModelOptions extends SetOptions {
  /** The longest side. The default is 80. */
  length?: number;
  /** The thickness of sheets and the diameter of curves; 0 leaves a solid as it is. The default is 2. */
  wall?: number;
  /** How far the model's surface may be from the true one. The default is 0.1. */
  accuracy?: number;
  /** Leaves closed cavities empty. */
  hollow?: boolean;
}

export interface Reading {
  /** The condition as it was understood. */
  condition: string;
  /** The number of axes, if no option says otherwise. */
  dimension: 2 | 3;
  /** The ranges of a pasted call. */
  box: string[] | null;
  warnings: Remark[];
}

export interface Decoded {
  /** All that the file says, ready for `mesh`. */
  text: string;
  /** The equation of a SURFER file, without the values below. For any other file it is `text`. */
  equation: string;
  parameters: Record<string, string>;
  /** The radius of the ball that SURFER shows. */
  ball: string | null;
  /** Whether it is a SURFER file, which holds a surface even if it has no z. */
  surface: boolean;
}

/** Offsets into the text in UTF-16 units, as `slice` and `setSelectionRange` take them. The end is excluded. */
export interface Span {
  start: number;
  end: number;
}

export interface Remark {
  /** One line. */
  message: string;
  /** A suggested fix. */
  help: string | null;
  span: Span | null;
}

export interface Example {
  name: string;
  about: string;
  equation: string;
  box: string;
  /** The radius of a ball that shows the shape better than the box does. */
  ball: string | null;
}

/**
 * Flat arrays, each with a buffer of its own. A vertex on a crease or a singular curve has a copy for each
 * normal; the copies come after the `report.vertices` vertices of the mesh itself.
 */
export interface Geometry {
  /** x, y and z of each vertex, rounded to 32 bits. In the plane z is 0. */
  positions: Float32Array<ArrayBuffer>;
  /** The same, as they were certified. */
  exactPositions: Float64Array<ArrayBuffer>;
  /** A unit vector for each vertex. That of a vertex in no triangle is (0, 0, 1). */
  normals: Float32Array<ArrayBuffer>;
  /** Three vertices for each triangle. */
  indices: Uint32Array<ArrayBuffer>;
  /** As `indices`, but with no copies, so that triangles that meet share their vertices. */
  triangles: Uint32Array<ArrayBuffer>;
}

export interface Result extends Geometry {
  /** The report in sentences, one fact a line, as the command prints it. */
  summary: string;
  warnings: Remark[];
  /** The formats that can hold it. */
  formats: Format[];
  /** The bytes of a file. Only the latest result is kept in the module, so an earlier one is computed again. */
  write(format: Format, options?: WriteOptions): Promise<Written>;
}

export interface Mesh extends Result {
  report: Report;
  /** Two vertices for each edge that is in no triangle: all of a curve, or the handle of an umbrella. */
  edges: Uint32Array<ArrayBuffer>;
  /** The vertices that are in no edge or triangle. */
  points: Uint32Array<ArrayBuffer>;
  /** Two vertices for each edge of a singular curve. */
  singularEdges: Uint32Array<ArrayBuffer>;
  /** The vertex of each of `report.singular_points`. */
  singularPoints: Uint32Array<ArrayBuffer>;
  /** Two vertices for each edge of a crease or a rim of a set. */
  creases: Uint32Array<ArrayBuffer>;
  /** @internal What the project's own viewer draws. It may change in any release. */
  drawing(options?: WriteOptions): Drawing;
}

/** The arrays are those of the model, in millimetres. Its normals are the means of those of its triangles. */
export interface Model extends Result {
  report: Report & { print: PrintReport };
}

/** @internal */
export interface Drawing {
  /** JSON. */
  settings: string;
  arrays: Record<string, Uint8Array<ArrayBuffer>>;
}

export type Format = "obj" | "ply" | "stl" | "glb" | "3mf" | "svg" | "png" | "html";

export interface WriteOptions extends Limits {
  /** A name for the shape. */
  title?: string;
  /** What a picture shows in place of the equation. The default is the text as it was typed. */
  caption?: string;
  /** The width and height of a picture in pixels. */
  size?: readonly [number, number];
  /** The azimuth and elevation from which a surface is seen, in degrees. */
  camera?: readonly [number, number];
  /** CSS names or `#rrggbb`: that of a curve or of a surface's front, then those of a set's further pieces. */
  colours?: readonly string[];
  backColour?: string;
  background?: string;
  showBox?: boolean;
  showSingular?: boolean;
  /** Leaves out all but the geometry, for strict readers. */
  plain?: boolean;
}

export interface Written {
  bytes: Uint8Array<ArrayBuffer>;
  /** The media type, for a `Blob`. */
  type: string;
  /** False for a picture, and if there is any loss. */
  certified: boolean;
  /** What the format could not hold. */
  losses: string[];
  /** Why a slicer will not take the file. */
  notes: string[];
}

/** What the command prints with `--json`. */
export interface Report {
  polynomial: string | null;
  degree: number | null;
  dimension: 2 | 3;
  set_dimension: 0 | 1 | 2 | 3 | null;
  /** Exact bounds: the least x, the greatest x, and so on. */
  box: string[];
  box_chosen: boolean;
  ball?: { radius: string; centre: string[] };
  guarantee: "hausdorff" | "isotopy" | "topology";
  /** The distance that was proved. */
  distance: number | null;
  empty: boolean;
  betti: [number, number, number];
  euler: number;
  regions: number;
  components: { betti: [number, number, number]; euler: number; dimension: number; faces: string[]; extent: [number, number][] }[];
  singular_points: SingularPoint[];
  singular_curves: { name: string; closed: boolean; ends: number[][] | null; half_sheets: number }[];
  vertices: number;
  triangles: number;
  edges: number;
  points: number;
  warnings: string[];
  /** This and the keys below are there for a set that is not one polynomial equation. */
  condition?: string;
  relations?: string[];
  /** Proved bounds on a solid's volume, or on a region's area. */
  volume?: [number, number] | null;
  branch_points?: { at: number[]; branches: number }[];
  pieces?: { role: "boundary" | "strict" | "cap" | "thin"; relations: number[]; triangles: number; edges: number }[];
  creases?: number;
}

export interface SingularPoint {
  name: string;
  at: number[];
  /** A range on each axis that is proved to hold the point. */
  enclosure: [number, number][];
  vertex: number;
  link: { circles: number; arcs: number; points: number };
  /** In the plane. */
  branches?: number;
}

/** A point p of the set is at `scale`·p + `offset` in the model. */
export interface PrintReport {
  scale: number;
  offset: [number, number, number];
  size: [number, number, number];
  wall: number;
  accuracy: number;
  volume: number;
  pieces: number;
  betti: [number, number, number];
  vertices: number;
  triangles: number;
}

export class IsotopyError extends Error implements Remark {
  private constructor();
  /** Whether the input is bad, a limit was reached, or Isotopy has a bug. The module stays usable after each. */
  readonly kind: "input" | "limit" | "internal";
  /** More may be added. */
  readonly reason:
    | "equation" | "unknown-name" | "lost-exponent" | "parameter" | "bounds" | "ball" | "distance" | "option" | "design" | "unprintable" | "format"
    | "time-limit" | "too-many-triangles" | "memory" | "resolution" | "special-planes" | "budget" | "too-large" | "undecided"
    | "bug" | (string & {});
  readonly help: string | null;
  /** Where the fault is, if it is in the text. */
  readonly span: Span | null;
}
