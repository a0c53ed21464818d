// Draws the triangles, fills regions and the sections of solids, and draws lines and dots as capsules
// of a fixed width on the screen.

/**
 * @typedef {[number, number]} Vec2
 * @typedef {number[]} Vector Three numbers, or four for a plane.
 */

/**
 * What `settings.rs` writes. Lengths are as drawn, except for `bounds`.
 * A `number` is the place of a colour in the palette; a cap has none.
 * @typedef {{ count: number, number: number | null, front: Vector, back: Vector, isBoundary: boolean }} Sheet
 * @typedef {{ onLight: Vector, onDark: Vector }} Ink
 * @typedef {{ side: Vec2, scales: [number, string][][] }} Ruler
 * @typedef {{
 *   half: Vector, bounds: Vec2[], view: Vec2, centre: Vector, share: number,
 *   isFlat: boolean, isSet: boolean, isDark: boolean | null,
 *   colours: Record<"region" | "singular" | "frame" | "cap" | "tiny" | "rim", Vector>, regionOpacity: number,
 *   curve: Ink, strokes: (Ink & { isDashed: boolean, number: number })[], sheets: Sheet[], landmarks: Vector[], rulers: Ruler[],
 * }} Scene
 * @typedef {(name: MarkName | "vertices" | "triangles") => Uint8Array} Arrays What `arrays.rs` writes.
 */

/**
 * @typedef {keyof typeof PROGRAMS} ProgramName
 * @typedef {Record<string, number | Vector | Vector[]>} Uniforms
 * @typedef {{ turn: Vector[], target: Vector, range: number, lens: Vector, depth: Vector, pixels: Vector, cut: Vector }} View
 *   The uniforms that all shaders share.
 * @typedef {{ density: number, dark: boolean, wireframe: boolean, box: boolean, singular: boolean }} Show
 * @typedef {"box" | "rims" | "outline" | "singular" | "whiskers" | "nodes" | "solitary" | "dots" | "tiny" | `stroke${number}`} MarkName
 *   A list of pairs of positions.
 * @typedef {{ ghost?: number, opacity?: number, solid?: number, hole?: number, program?: ProgramName,
 *   cut?: Vector, turn?: Vector[], period?: number }} MarkStyle
 */

/** A cutting plane that leaves everything in. */
const NO_CUT = [0, 0, 0, -1];

class Renderer {
  /**
   * @param {WebGL2RenderingContext} gl It needs a stencil.
   * @param {Scene} scene
   * @param {Arrays} bytesOf
   * @param {Partial<Record<ProgramName, WebGLProgram>>} programs Those that `gl` has linked already.
   */
  constructor(gl, scene, bytesOf, programs = {}) {
    /** @type {WebGL2RenderingContext} */
    this.gl = gl;
    this.scene = scene;
    this.bytesOf = bytesOf;
    this.programs = programs;
    /** @type {WebGLBuffer[]} */
    this.buffers = [];
    /** @type {Partial<Record<MarkName, { array: WebGLVertexArrayObject, count: number }>>} */
    this.lists = {};
    this.sheet = gl.createVertexArray();
    gl.bindVertexArray(this.sheet);
    this.upload(gl.ARRAY_BUFFER, bytesOf("vertices"));
    gl.enableVertexAttribArray(0);
    gl.enableVertexAttribArray(1);
    gl.vertexAttribPointer(0, 3, gl.FLOAT, false, 20, 0);
    gl.vertexAttribPointer(1, 3, gl.SHORT, true, 20, 12);
    this.triangles = this.upload(gl.ELEMENT_ARRAY_BUFFER, bytesOf("triangles"));
  }

  /** Frees the mesh's memory on the graphics card. The programs stay, for the next mesh. */
  release() {
    for (const buffer of this.buffers) this.gl.deleteBuffer(buffer);
    for (const list of Object.values(this.lists)) this.gl.deleteVertexArray(list?.array ?? null);
    this.gl.deleteVertexArray(this.sheet);
  }

  get isEmpty() {
    /** @type {MarkName[]} */
    const names = ["outline", "singular", "solitary", "dots"];
    return this.triangles.size + this.scene.strokes.length === 0 && names.every(name => !this.list(name).count);
  }

  /**
   * @param {GLenum} kind
   * @param {ArrayBufferView} data
   */
  upload(kind, data) {
    const buffer = this.gl.createBuffer();
    this.buffers.push(buffer);
    this.gl.bindBuffer(kind, buffer);
    this.gl.bufferData(kind, data, this.gl.STATIC_DRAW);
    return { buffer, size: data.byteLength };
  }

  /**
   * A list of pairs of positions, uploaded when first asked for.
   * @param {MarkName} name
   */
  list(name) {
    const gl = this.gl, known = this.lists[name];
    if (known) return known;
    const array = gl.createVertexArray();
    gl.bindVertexArray(array);
    const { size } = this.upload(gl.ARRAY_BUFFER, this.bytesOf(name));
    for (const end of [0, 1]) {
      gl.enableVertexAttribArray(end);
      gl.vertexAttribPointer(end, 3, gl.FLOAT, false, 24, 12 * end);
      gl.vertexAttribDivisor(end, 1);
    }
    return this.lists[name] = { array, count: size / 24 };
  }

  /** The sides of the triangles, made when first asked for. */
  get wires() {
    if (!this.sides) {
      const corners = new Uint32Array(this.bytesOf("triangles").buffer), ends = new Uint32Array(2 * corners.length);
      for (let i = 0; i < corners.length; i++) {
        ends[2 * i] = corners[i];
        ends[2 * i + 1] = corners[i % 3 === 2 ? i - 2 : i + 1];
      }
      this.sides = this.upload(this.gl.ELEMENT_ARRAY_BUFFER, ends);
    }
    return this.sides;
  }

  /** @param {ProgramName} name */
  link(name) {
    const gl = this.gl, program = gl.createProgram();
    [gl.VERTEX_SHADER, gl.FRAGMENT_SHADER].forEach((kind, k) => {
      const shader = gl.createShader(kind);
      if (!shader) throw new Error("no shader could be made");
      gl.shaderSource(shader, COMMON + PROGRAMS[name][k]);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) throw new Error(`${gl.getShaderInfoLog(shader)}`);
      gl.attachShader(program, shader);
    });
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(`${gl.getProgramInfoLog(program)}`);
    return program;
  }

  /**
   * Chooses a program, which is linked when first asked for.
   * @param {ProgramName} name
   * @param {Uniforms} uniforms
   */
  use(name, uniforms) {
    const gl = this.gl, program = this.programs[name] ??= this.link(name);
    const setters = [gl.uniform1fv, gl.uniform2fv, gl.uniform3fv, gl.uniform4fv];
    gl.useProgram(program);
    for (const [uniform, value] of Object.entries(uniforms)) {
      const place = gl.getUniformLocation(program, uniform), numbers = [value].flat(2);
      if (numbers.length === 9) gl.uniformMatrix3fv(place, true, numbers);
      else setters[numbers.length - 1].call(gl, place, numbers);
    }
  }

  /**
   * Draws a shape of so many corners for each pair of positions in a list.
   * @param {MarkName} name
   * @param {number} corners
   * @param {ProgramName} program
   * @param {Uniforms} uniforms
   */
  each(name, corners, program, uniforms) {
    const gl = this.gl, { array, count } = this.list(name);
    if (!count) return;
    gl.bindVertexArray(array);
    this.use(program, uniforms);
    gl.drawArraysInstanced(gl.TRIANGLE_STRIP, 0, corners, count);
  }

  /**
   * @param {View} view
   * @param {(sheet: Sheet) => boolean} isChosen
   */
  sheets(view, isChosen) {
    const gl = this.gl;
    gl.bindVertexArray(this.sheet);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.triangles.buffer);
    let first = 0;
    for (const sheet of this.scene.sheets) {
      if (isChosen(sheet)) {
        this.use("sheet", { ...view, front: sheet.front, back: sheet.back, ink: this.scene.colours.rim, lift: 0 });
        gl.drawElements(gl.TRIANGLES, 3 * sheet.count, gl.UNSIGNED_INT, 12 * first);
      }
      first += sheet.count;
    }
  }

  /**
   * Paints a plane at the samples that `cover` draws an odd number of times.
   * @param {() => void} cover
   * @param {View & { plane: Vector, colour: Vector, opacity: number, solid: number }} uniforms
   */
  fill(cover, uniforms) {
    const gl = this.gl;
    gl.enable(gl.STENCIL_TEST);
    gl.disable(gl.DEPTH_TEST);
    gl.colorMask(false, false, false, false);
    gl.stencilFunc(gl.ALWAYS, 0, 1);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.INVERT);
    cover();
    gl.enable(gl.DEPTH_TEST);
    gl.colorMask(true, true, true, true);
    gl.stencilFunc(gl.EQUAL, 1, 1);
    gl.stencilOp(gl.KEEP, gl.KEEP, gl.KEEP);
    gl.bindVertexArray(null);
    this.use("plane", uniforms);
    gl.drawArrays(gl.TRIANGLE_STRIP, 0, 4);
    gl.disable(gl.STENCIL_TEST);
  }

  /**
   * A point of the cutting plane is in a solid if the line of sight goes on through its boundary an
   * odd number of times. From the side that is kept, the solid hides its own section.
   * @param {View} view
   */
  section(view) {
    const eye = view.target.map((c, i) => c + view.range * view.turn[2][i]);
    if (dot(view.cut, eye) + view.cut[3] <= 0) return;
    const cover = () => this.sheets(view, sheet => sheet.isBoundary);
    this.fill(cover, { ...view, plane: view.cut, colour: this.scene.colours.cap, opacity: 1, solid: 1 });
  }

  /**
   * A point is in a region if it is in an odd number of the triangles that fan out to the outline.
   * @param {View} view
   */
  region(view) {
    const cover = () => this.each("outline", 3, "fan", view);
    this.fill(cover, { ...view, plane: [0, 0, 1, 0], colour: this.scene.colours.region, opacity: this.scene.regionOpacity, solid: 0 });
  }

  /** @param {View} view */
  wireframe(view) {
    const gl = this.gl;
    gl.depthMask(false);
    gl.bindVertexArray(this.sheet);
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, this.wires.buffer);
    this.use("sheet", { ...view, ink: this.scene.colours.rim, lift: 5e-4 });
    gl.drawElements(gl.LINES, this.wires.size / 4, gl.UNSIGNED_INT, 0);
  }

  /**
   * @param {View} view
   * @param {Show} show
   */
  draw(view, show) {
    const gl = this.gl, scene = this.scene, colours = scene.colours;
    gl.viewport(0, 0, view.pixels[0], view.pixels[1]);
    gl.depthMask(true);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT | gl.STENCIL_BUFFER_BIT);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    gl.enable(gl.BLEND);
    gl.blendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA);

    // Each kind is drawn faintly where something hides it, and then in full where nothing does.
    /** @type {(name: MarkName, colour: Vector, radius: number, style?: MarkStyle) => void} */
    const mark = (name, colour, radius, { ghost = 0, opacity = 1, solid = 0, hole = -1, program = "mark", ...more } = {}) => {
      const size = { radius: radius * show.density, hole: hole * show.density };
      gl.depthMask(false);
      for (const [test, strength, lit] of [[gl.GREATER, ghost, 0], [gl.LEQUAL, opacity, solid]]) {
        gl.depthFunc(test);
        if (strength) this.each(name, 4, program, { ...view, ...size, colour, opacity: strength, solid: lit, ...more });
      }
    };
    /** @type {(ink: Ink) => Vector} */
    const shade = ink => show.dark ? ink.onDark : ink.onLight;
    const strokes = scene.strokes.map((stroke, k) => ({ ...stroke, name: /** @type {const} */ (`stroke${k}`), colour: shade(stroke) }));
    // Only the system's dark mode needs the box dimmed. A chosen background has its own colour for it.
    const frame = () => show.box && mark("box", colours.frame, 0.55, { cut: NO_CUT, opacity: show.dark && !scene.isDark ? 0.4 : 1 });
    if (scene.isFlat) {
      gl.depthMask(false);
      if (scene.isSet) this.region(view);
      frame();
      // The z of a dashed line is no position, so the view leaves it out.
      /** @type {MarkStyle} */
      const dashed = { program: "dash", period: 14 * show.density, turn: [[1, 0, 0], [0, 1, 0], [0, 0, 0]] };
      for (const { name, colour, isDashed } of strokes) mark(name, colour, 1.5, isDashed ? dashed : {});
    } else {
      this.sheets(view, () => true);
      if (scene.isSet) this.section(view);
      // The curves of a set are tubes, and those of an equation are lines.
      for (const { name, colour } of strokes) mark(name, colour, 1.5, { ghost: 0.15, opacity: scene.isSet ? 0 : 1 });
      if (scene.isSet) {
        gl.depthMask(true);
        for (const { name, colour } of strokes) this.each(name, TUBE_CORNERS, "tube", { ...view, colour, radius: 4.5 * show.density });
      }
      if (show.wireframe) this.wireframe(view);
      frame();
      mark("rims", colours.rim, 0.7);
    }

    const solid = scene.isFlat ? 0 : 1, curve = shade(scene.curve);
    const dots = this.list("nodes").count + this.list("solitary").count + this.list("dots").count;
    const size = scene.isFlat ? 5 : Math.max(3, 6.5 - 0.4 * Math.log2(1 + dots));
    if (show.singular) {
      mark("singular", colours.singular, 1.8, { ghost: 0.06 });
      mark("nodes", colours.singular, size, { ghost: 0.22, solid });
    } else {
      mark("whiskers", curve, 1.2);
    }
    mark("dots", curve, scene.isFlat ? size : 1.25 * size, { ghost: 0.6, solid });
    mark("solitary", show.singular ? colours.singular : curve, size, { ghost: 0.6, solid, hole: scene.isFlat ? 2.5 : -1 });
    mark("tiny", colours.tiny, 10, { ghost: 0.7, hole: 8 });
  }
}
