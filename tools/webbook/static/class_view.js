// Show one slide at a time, as large as will fit, and keep its answer back until it is asked for.
"use strict";

(() => {
  // Type sizes, in hundredths of the screen's height. The smallest is 30 pixels on a screen that
  // is 1080 high. A slide that would need less than that scrolls.
  const LARGEST = 5.2;
  const WITH_A_CHART = 3.4;
  const SMALLEST = 2.8;
  const LEAST_ZOOM = 0.3;
  // The share of the width, in percent, that a chart's words may take. At 0 they go above it.
  const WORDS_BESIDE = [0, 26, 33, 40];
  const SHRINK = 0.96;
  const slides = [...document.querySelectorAll(".slide")];
  const revealButton = document.getElementById("reveal");
  let place = 0;
  let stepsShown = 0;

  const overflows = (box) =>
    box.scrollHeight > box.clientHeight + 1 || box.scrollWidth > box.clientWidth + 1;

  function fitWords(slide, largest) {
    const unit = Math.min(innerHeight, innerWidth * 0.75) / 100;
    const boxes = [slide, ...slide.querySelectorAll(".words, .answer, .es-html")];
    let size = largest;
    slide.style.fontSize = `${size * unit}px`;
    while (boxes.some(overflows) && size > SMALLEST) {
      size = Math.max(size * SHRINK, SMALLEST);
      slide.style.fontSize = `${size * unit}px`;
    }
    return !boxes.some(overflows);
  }

  // A chart takes the room that the words leave. Return its zoom, or 0 if they do not fit.
  function fitChart(slide, wordsBeside) {
    const room = slide.querySelector(".es-chart");
    const layers = slide.querySelector(".es-layers");
    slide.classList.toggle("beside", wordsBeside > 0);
    slide.style.setProperty("--beside", `${wordsBeside}%`);
    const wordsFit = fitWords(slide, WITH_A_CHART);
    let zoom = room.clientWidth / parseFloat(layers.querySelector("svg").style.width);
    layers.style.zoom = zoom;
    while (overflows(room) && zoom > LEAST_ZOOM) {
      zoom *= SHRINK;
      layers.style.zoom = zoom;
    }
    return wordsFit ? zoom : 0;
  }

  function fit() {
    const slide = slides[place];
    if (slide.querySelector(".es-picture")) return fitWords(slide, WITH_A_CHART);
    if (!slide.querySelector(".es-layers svg")) return fitWords(slide, LARGEST);
    const onlyWordsBeside = !slide.querySelector(".es-large, .option, .es-answer");
    const layouts = onlyWordsBeside && innerWidth > innerHeight ? WORDS_BESIDE : [0];
    const zooms = layouts.map((share) => fitChart(slide, share));
    fitChart(slide, layouts[zooms.indexOf(Math.max(...zooms))]);
  }

  // A slide gives up each result on its board in turn, and then its answer.
  function reveal(steps) {
    const slide = slides[place];
    const sums = slide.querySelectorAll(".words .sum");
    const allSteps = sums.length + (slide.querySelector(".secret, .option") ? 1 : 0);
    stepsShown = steps > allSteps ? 0 : steps;
    sums.forEach((sum, number) => sum.classList.toggle("solved", number < stepsShown));
    const answered = stepsShown > sums.length;
    slide.classList.toggle("revealed", answered);
    for (const option of slide.querySelectorAll(".option")) {
      option.open = answered && option.classList.contains("right");
    }
    revealButton.hidden = allSteps === 0;
    revealButton.textContent = stepsShown === allSteps ? "Hide the answer" : "Show the answer";
    fit();
  }

  const revealMore = () => reveal(stepsShown + 1);

  function go(wanted) {
    place = Math.max(0, Math.min(wanted, slides.length - 1));
    slides.forEach((slide, number) => (slide.hidden = number !== place));
    document.getElementById("count").textContent = `${place + 1} of ${slides.length}`;
    history.replaceState(null, "", `#${place + 1}`);
    reveal(0);
  }

  function toggleFullScreen() {
    if (document.fullscreenElement) document.exitFullscreen();
    else document.documentElement.requestFullscreen();
  }

  // A presenter's clicker sends Page Up and Page Down, so those two always turn the slide.
  const ALWAYS = {
    PageDown: () => go(place + 1),
    PageUp: () => go(place - 1),
    Escape: () => document.activeElement.blur(),
  };
  const ARROWS = {
    ArrowRight: () => go(place + 1),
    ArrowLeft: () => go(place - 1),
    Home: () => go(0),
    End: () => go(slides.length - 1),
  };
  const LETTERS = { a: revealMore, f: toggleFullScreen };

  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    let action = ALWAYS[event.key];
    if (!event.target.matches("[type=range], [type=text], select")) action ??= ARROWS[event.key];
    if (!event.target.matches("select")) action ??= LETTERS[event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    action();
  });
  // Once the mouse or the answer box is done with, the arrow keys go back to turning the slides.
  document.addEventListener("pointerup", (event) => {
    if (event.target.matches("[type=range]")) setTimeout(() => event.target.blur());
  });
  document.addEventListener("submit", () => {
    document.activeElement.blur();
    fit();
  });
  // The figures under a chart can take another line as they change.
  for (const change of ["input", "click"]) {
    document.addEventListener(change, (event) => {
      const room = slides[place].querySelector(".es-chart");
      if (room && (overflows(room) || event.target.matches(".es-enlarge"))) fit();
    });
  }
  document.addEventListener("toggle", (event) => event.target.matches(".option") && fit(), true);
  document.getElementById("previous").addEventListener("click", () => go(place - 1));
  document.getElementById("next").addEventListener("click", () => go(place + 1));
  revealButton.addEventListener("click", revealMore);
  window.addEventListener("resize", fit);
  window.addEventListener("load", fit);

  const goToAddress = () => go((parseInt(location.hash.slice(1)) || 1) - 1);
  window.addEventListener("hashchange", goToAddress);
  goToAddress();
})();
