"use strict";
// The page is complete without this script, which adds sorting, filtering and paging.
// It only moves elements and sets their text, so nothing from a file is ever read as markup.

const PAGE_ROWS = 25;
const [STATUS, PATH, FORMAT, ERRORS, WARNINGS, SIZE, STRIP, RULES] = Array(8).keys();
const STATUSES = ["unchecked", "error", "warning", "clean"];

const byId = (id) => document.getElementById(id);
const all = (selector, root = document) => [...root.querySelectorAll(selector)];
const withCommas = (number) => number.toLocaleString("en");

function button(text, onClick) {
  const element = document.createElement("button");
  element.textContent = text;
  element.addEventListener("click", onClick);
  return element;
}

// The table of files. Only one page of rows is in the document, which keeps 10,000 of them quick.

const table = byId("file-table");
const rows = all("tbody tr", table);
const folder = byId("folder")?.textContent ?? "";
const pathOf = (row) => folder + row.cells[PATH].textContent;
let matching = rows;
let page = 0;

function sortKey(row, column) {
  const cell = row.cells[column];
  if (column === STATUS) return STATUSES.indexOf(cell.className);
  if (column === SIZE) return Number(cell.dataset.n);
  const isCount = column === ERRORS || column === WARNINGS;
  return isCount ? Number(cell.textContent.replaceAll(",", "")) : cell.textContent;
}

function sortBy(heading) {
  const column = heading.cellIndex;
  const startsDescending = [ERRORS, WARNINGS, SIZE].includes(column);
  const before = heading.getAttribute("aria-sort");
  const isDescending = before ? before === "ascending" : startsDescending;
  for (const other of all("th", table)) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", isDescending ? "descending" : "ascending");

  const keys = new Map(rows.map((row) => [row, sortKey(row, column)]));
  const collator = new Intl.Collator("en", { numeric: true });
  const compare = (a, b) => (typeof a === "number" ? a - b : collator.compare(a, b));
  rows.sort((a, b) => compare(keys.get(a), keys.get(b)) * (isDescending ? -1 : 1));
  filterRows();
}

function filterRows() {
  const words = byId("filter").value.toLowerCase().split(" ");
  const status = byId("status").value;
  matching = rows.filter((row) => {
    const text = `${pathOf(row)} ${row.cells[FORMAT].textContent} ${row.cells[RULES].textContent}`;
    const hasStatus = !status || row.cells[STATUS].className === status;
    return hasStatus && words.every((word) => text.toLowerCase().includes(word));
  });
  showPage(0);
}

function showPage(number) {
  const last = Math.max(0, Math.ceil(matching.length / PAGE_ROWS) - 1);
  page = Math.max(0, Math.min(number, last));
  const first = page * PAGE_ROWS;
  const shown = matching.slice(first, first + PAGE_ROWS);
  shown.forEach(addLinks);
  table.tBodies[0].replaceChildren(...shown);
  byId("shown").textContent = shown.length
    ? `${withCommas(first + 1)} to ${withCommas(first + shown.length)} of ${withCommas(matching.length)}`
    : "No file matches.";
  // A disabled button would lose the keyboard's focus.
  byId("previous").setAttribute("aria-disabled", page === 0);
  byId("next").setAttribute("aria-disabled", page === last);
  byId("previous").hidden = byId("next").hidden = last === 0;
  document.querySelector(".pager").hidden = last === 0 && matching.length === rows.length;
}

// The findings of one file.

const findings = all(".finding");
const filesWithFindings = new Set(findings.map((finding) => finding.dataset.file));
let chosenRow = null;
const linkedRows = new Set();

// Links are made when a row is first shown, since 10,000 of them would double the page's size.
function addLinks(row) {
  if (linkedRows.has(row)) return;
  linkedRows.add(row);
  const [path, rules] = [row.cells[PATH], row.cells[RULES]];
  // A long path wraps after a slash.
  const parts = path.textContent.split(/(?<=\/)/).flatMap((part) => [part, document.createElement("wbr")]);
  if (filesWithFindings.has(row.dataset.file)) {
    const link = button("", () => showFindingsOf(row));
    link.title = "Show this file's findings";
    link.ariaLabel = path.textContent;
    link.append(...parts);
    path.replaceChildren(link);
  } else {
    path.replaceChildren(...parts);
  }
  rules.replaceChildren(...rules.textContent.split(/( )/).map(linkToRule));
}

function linkToRule(word) {
  const rule = byId(`${word.trim()}-error`) ?? byId(`${word.trim()}-warning`);
  if (!rule) return word;
  const link = document.createElement("a");
  link.textContent = word;
  link.href = `#${rule.id}`;
  link.title = rule.querySelector("h3").textContent;
  link.addEventListener("click", () => showFindingsOf(null));
  return link;
}

function showFindingsOf(row) {
  chosenRow = row;
  for (const finding of findings) {
    finding.hidden = row !== null && finding.dataset.file !== row.dataset.file;
  }
  for (const rule of all(".rule")) {
    rule.hidden = row !== null && !rule.querySelector(".finding:not([hidden])");
  }
  for (const details of all(".rule details")) details.open = row !== null;
  byId("findings").classList.toggle("of-one-file", row !== null);
  byId("one-file").hidden = row === null;
  if (row) {
    const shown = findings.filter((finding) => !finding.hidden).length;
    const total = withCommas(sortKey(row, ERRORS) + sortKey(row, WARNINGS));
    const text = `Showing ${shown} of ${total} in ${pathOf(row)}`;
    byId("one-file").firstChild.textContent = text;
    byId("findings").focus({ preventScroll: true });
    byId("findings").scrollIntoView();
  }
}

// A picture that is wider than the window is scrolled to its mark, and can take the focus.

const overflowWatcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth <= target.clientWidth) {
      target.removeAttribute("tabindex");
      continue;
    }
    target.tabIndex = 0;
    const mark = target.querySelector(".at, mark");
    if (mark) {
      const offset = mark.getBoundingClientRect().left - target.getBoundingClientRect().left;
      target.scrollLeft += offset - target.clientWidth * 0.7;
    }
  }
});

for (const heading of all("th", table)) {
  if (heading.cellIndex !== STRIP) {
    heading.replaceChildren(button(heading.textContent, () => sortBy(heading)));
  }
}
table.rows[0].cells[STATUS].setAttribute("aria-sort", "ascending");
document.querySelector(".controls").hidden = rows.length < 2;
byId("filter").addEventListener("input", filterRows);
byId("status").addEventListener("change", filterRows);
byId("previous").addEventListener("click", () => showPage(page - 1));
byId("next").addEventListener("click", () => showPage(page + 1));
document.querySelector("#one-file button")?.addEventListener("click", () => {
  const row = chosenRow;
  showFindingsOf(null);
  (row.isConnected ? row.cells[PATH].firstChild : byId("findings")).focus();
});
addEventListener("beforeprint", () => table.tBodies[0].replaceChildren(...matching));
addEventListener("afterprint", () => showPage(page));
filterRows();
document.documentElement.classList.remove("loading");
for (const element of all(".scrolls, .line")) overflowWatcher.observe(element);
