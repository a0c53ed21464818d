// Joins the parts of the page. Controls change the state, `Runs` makes pictures of it, and the rest shows those.

import { Address } from "./address.js";
import { control, element } from "./dom.js";
import { Downloads } from "./downloads.js";
import { showFacts } from "./facts.js";
import { listenToField, setField, showRemarks } from "./field.js";
import { listenToFiles } from "./files.js";
import { listenToGallery } from "./gallery.js";
import { longer, showProof } from "./proof.js";
import { Region } from "./region.js";
import { Runs } from "./runs.js";
import { listenToSettings, showSettings } from "./settings.js";
import { Sliders } from "./sliders.js";
import { blank } from "./state.js";
import { View } from "./view.js";
import { Workers } from "./workers.js";

const state = blank();
const workers = new Workers();
const address = new Address(state, load);
const save = () => address.saveSoon();
const view = new View(state, save);
const sliders = new Sliders(state, slide, save);
const region = new Region(state, () => runs.picture, edit);
/** @type {Runs} */
const runs = new Runs(state, workers, {
  named: names => sliders.keep(names),
  drawn(picture) {
    // A fine mesh has the facts of its coarse one, and a new list would take the focus from a reader of the old.
    if (!picture.isFine || picture.report.volume) showFacts(picture, place => view.visit(place));
    view.show(picture);
    control("open-downloads").disabled = false;
  },
  changed() {
    showProof(runs);
    showRemarks(runs);
  },
});

/** @param {import("./state.js").State} next */
function load(next) {
  Object.assign(state, next, { text: setField(next.text) });
  showTitle();
  showSettings(state);
  for (const part of [sliders, region, view]) part.reset();
  runs.edit();
}

/** @param {boolean} isTyping */
function edit(isTyping) {
  runs.edit({ isTyping });
  save();
}

function slide() {
  region.hold();
  runs.slide();
  save();
}

function showTitle() {
  element("title").textContent = state.title;
  document.title = state.title ? `${state.title} · Isotopy` : "Isotopy";
}

listenToField((text, isFresh) => {
  Object.assign(state, { text, title: "" });
  showTitle();
  region.release(isFresh);
  if (isFresh) sliders.forget();
  edit(true);
});
listenToSettings(state, changesMesh => changesMesh ? edit(true) : save());
listenToGallery(workers, next => address.visit(next));
listenToFiles(workers, next => address.visit(next));
new Downloads(runs, () => view.stage.camera.pose);
element("stop").addEventListener("click", () => {
  runs.stop();
  element("retry").focus();
});
element("retry").addEventListener("click", () => {
  if (runs.fault) state.seconds = longer(state.seconds);
  showSettings(state);
  runs.start(false);
  save();
});
address.follow();
