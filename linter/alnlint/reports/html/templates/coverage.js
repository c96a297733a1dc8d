"use strict";
// Draws each set's heat map and tracks, from the numbers that coverage.py has put in data-drawing.
// It uses the helpers of report.js, and like that it never reads anything as markup.

const TRACK_HEIGHT = 25;
const OVERVIEW_PIXELS = 480;
const SHADES = 8;
const MOST_NUMBERED_COLUMNS = 12;
// For each heat map: how deep a value's shade is, from -1 to 1, and the values in the legend.
const CHANGE = { depth: (value) => value / 40, legend: [-40, -20, -10, 0, 10, 20, 40], isSigned: true };
const SCALES = {
  coverage: { depth: (value) => value / 100, legend: [0, 10, 25, 50, 75, 100] },
  identity: { depth: (value) => Math.max(value - 50, 1) / 50, legend: [50, 60, 70, 80, 90, 100] },
  aligned: CHANGE,
  identical: CHANGE,
};

const hasRange = (mark) => Object.keys(mark.ranges).length > 0;

function element(tag, className = "", text = "") {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.textContent = text;
  return made;
}

function shade(cell, scale, value) {
  const depth = Math.min(Math.abs(scale.depth(value)), 1);
  // Any coverage at all differs from none, but a slight change is no change.
  const step = value === null ? 0 : (scale.isSigned ? Math.round : Math.ceil)(depth * SHADES);
  cell.dataset.shade = step;
  cell.classList.toggle("less", value < 0);
  const rounded = Math.round(value);
  const sign = scale.isSigned && rounded > 0 ? "+" : "";
  cell.textContent = value === null ? "" : value > 0 && !rounded && !scale.isSigned ? "<1" : sign + rounded;
  return cell;
}

function trackPicture(track, row) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  const steps = [...track.rows[row]].map((letter) => `V${TRACK_HEIGHT + 65 - letter.charCodeAt(0)}h1`);
  path.setAttribute("d", `M0 ${TRACK_HEIGHT}${steps.join("")}V${TRACK_HEIGHT}`);
  svg.setAttribute("viewBox", `0 0 ${track.length / track.width} ${TRACK_HEIGHT}`);
  svg.setAttribute("preserveAspectRatio", "none");
  svg.ariaHidden = true;
  svg.append(path);
  return svg;
}

function gapPicture(mark, column, track) {
  const gap = element("i", `gap is-${mark.severity}`);
  const range = track && mark.ranges[column];
  gap.role = "img";
  gap.title = range ? `Gap from ${withCommas(range[0] + 1)} to ${withCommas(range[1])}` : "Loss on this sequence";
  gap.classList.toggle("placed", Boolean(range));
  gap.style.left = range ? `${(100 * range[0]) / track.length}%` : 0;
  gap.style.right = range ? `${100 - (100 * range[1]) / track.length}%` : 0;
  return gap;
}

function drawSet(card) {
  const { maps, tracks, marks } = JSON.parse(card.dataset.drawing);
  delete card.dataset.drawing;
  const control = (name) => card.querySelector(`[name=${name}]`);
  const [head, ...species] = all("tr", card);
  const body = card.querySelector("tbody");
  const labels = all("[name=along] option", card).map((option) => option.textContent);
  const marksOf = species.map((_, row) => marks.filter((mark) => (mark.row ?? row) === row));
  const marksAt = (row, column) => marksOf[row].filter((mark) => mark.columns.includes(column));
  const [search, overview, box] = [card.querySelector("input"), control("overview"), card.querySelector(".species")];

  function arrange() {
    const order = control("order").value;
    const column = head.querySelector(`[data-order="${order}"]`)?.cellIndex;
    const key = (row) => {
      if (!column) return order && !row.cells[0].firstElementChild ? 1 : 0;
      const value = parseFloat(row.cells[column].textContent);
      return Number.isNaN(value) ? Number.MAX_VALUE : value;
    };
    const matching = species.filter((row) => row.cells[0].textContent.toLowerCase().includes(search.value.trim().toLowerCase()));
    body.replaceChildren(...matching.sort((a, b) => key(a) - key(b)));
  }
  search.addEventListener("input", arrange);
  control("order").addEventListener("change", arrange);
  card.querySelector(".controls").hidden = false;
  if (!labels.length) return;

  card.classList.add(labels.length > MOST_NUMBERED_COLUMNS ? "compact" : "numbered");
  const headings = labels.map((label, column) => {
    const heading = head.appendChild(element("th", "heat"));
    heading.append(element("span", "", label));
    heading.title = label;
    heading.addEventListener("click", () => drawTracks(column));
    return heading;
  });
  const axis = head.appendChild(element("th", "track"));
  const cells = species.map((row, number) =>
    labels.map((_, column) => {
      const [worst] = marksAt(number, column);
      return row.appendChild(element("td", worst ? `heat marked is-${worst.severity}` : "heat"));
    }),
  );
  const trackCells = species.map((row) => row.appendChild(element("td", "track")));

  function drawMap() {
    const name = control("map").value;
    const title = control("map").selectedOptions[0].textContent.trim();
    cells.forEach((own, row) =>
      own.forEach((cell, column) => {
        const value = maps[name][row][column];
        const finding = cell.classList.contains("marked") ? ", with a finding" : "";
        shade(cell, SCALES[name], value).title =
          `${species[row].cells[0].textContent} on ${labels[column]}: ${value === null ? "no value" : value + "%"}${finding}`;
      }),
    );
    const swatches = SCALES[name].legend.map((value) => shade(element("span", "heat"), SCALES[name], value));
    const keys = ["error", "warning"]
      .filter((severity) => marks.some((mark) => mark.severity === severity && mark.columns.length))
      .flatMap((severity) => [element("span", `heat marked is-${severity}`), severity]);
    if (marks.some(hasRange)) keys.push(element("span", "gap placed"), "gap");
    card.querySelector(".legend").replaceChildren(element("b", "", `${title}, %`), ...swatches, ...keys);
    card.querySelector(".legend").hidden = false;
  }

  function drawTracks(column) {
    const track = tracks[column];
    control("along").value = column;
    headings.forEach((heading, at) => heading.classList.toggle("chosen", at === column));
    axis.replaceChildren(element("span", "", `Coverage along ${labels[column]}`), element("div", "ends"));
    if (track) axis.lastChild.append(element("b", "", "1"), " ", element("b", "", withCommas(track.length)));
    trackCells.forEach((cell, row) => {
      const lane = element("div");
      if (track) lane.append(trackPicture(track, row));
      else if (!row) lane.append(maps.coverage.some((own) => own[column]) ? "Not counted by position" : "No rows");
      lane.append(...marksAt(row, column).map((mark) => gapPicture(mark, column, track)));
      cell.replaceChildren(lane);
    });
  }

  function showLoss({ row, columns }) {
    search.value = "";
    arrange();
    if (columns.length) drawTracks(columns[0]);
    showSpecies(species[row]);
  }

  function showSpecies(row) {
    if (overview) overview.checked = false;
    box.classList.remove("overview");
    for (const each of species) each.classList.toggle("chosen", each === row);
    if (row) box.scrollTop = row.offsetTop - box.clientHeight / 2;
  }

  all(".losses li", card).forEach((item, number) => {
    const mark = marks[number];
    if (mark.columns.length) item.append(" ", button("Show", () => showLoss(mark)));
  });
  control("map").addEventListener("change", drawMap);
  control("along").addEventListener("change", () => drawTracks(Number(control("along").value)));
  body.addEventListener("click", ({ target }) => {
    if (target.matches(".heat")) drawTracks(target.cellIndex - headings[0].cellIndex);
    if (overview?.checked) showSpecies(target.closest("tr"));
  });
  box.style.setProperty("--thin-row", `${Math.max(Math.floor(OVERVIEW_PIXELS / species.length), 1)}px`);
  overview?.addEventListener("change", () => box.classList.toggle("overview", overview.checked));
  drawMap();
  const first = marks.find(hasRange) ?? marks.find((mark) => mark.columns.length);
  if (first) showLoss(first);
  else drawTracks(Math.max(tracks.findIndex(Boolean), 0));
}

// One set is shown at a time, and is drawn when it is first chosen.
function showSet() {
  all(".set").forEach((card, number) => {
    card.hidden = number !== byId("set").selectedIndex;
    if (!card.hidden && card.dataset.drawing) drawSet(card);
  });
}

byId("set").parentElement.hidden = byId("set").length < 2;
byId("set").addEventListener("change", showSet);
showSet();
