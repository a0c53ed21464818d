// The gallery. Its cards and their pictures are made when it is first opened.

import { dialog, element, make, remark } from "./dom.js";
import { FAMILIES, stateOf } from "./families.js";
import { blank } from "./state.js";

/**
 * @import { State } from "./state.js"
 * @import { Fault } from "./worker.js"
 * @import { Workers } from "./workers.js"
 */

/**
 * @param {Workers} workers
 * @param {(state: State) => void} open
 */
export function listenToGallery(workers, open) {
  const gallery = dialog("gallery");

  /** @type {(picture: string, about: string, example: Parameters<typeof stateOf>[0]) => HTMLElement} */
  const card = (picture, about, example) => {
    const onclick = () => { gallery.close(); open(stateOf(example)); };
    const image = make("img", { loading: "lazy", alt: "", src: `${picture}.png` });
    return make("li", {}, make("button", { onclick }, image, make("b", {}, example.title), make("span", {}, about)));
  };

  element("open-gallery").addEventListener("click", async () => {
    gallery.showModal();
    if (element("classics").querySelector("button")) return;
    element("families").replaceChildren(...FAMILIES.map(family => card(`gallery/sliders/${family.name}`, family.about, family)));
    try {
      const examples = await workers.run("examples", {}, { seconds: blank().seconds });
      element("classics").replaceChildren(...examples.map(({ name, about, equation, box, ball }) => {
        const title = name[0].toUpperCase() + name.slice(1).replaceAll("-", " ");
        return card(`gallery/${name}`, about, { title, text: equation, box, ...ball && { ball }, sliders: {} });
      }));
    } catch (error) {
      element("classics").replaceChildren(make("li", {}, remark("bad", /** @type {Fault} */ (error).message)));
    }
  });
}
