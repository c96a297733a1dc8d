"use strict";
// The page is complete without this script, which adds sorting, filtering, folding and paging.
// It only moves elements and sets their text, so nothing from a file is ever read as markup.

const PAGE_ROWS = 10;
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
const commonFolder = byId("folder")?.textContent ?? "";
const folderOf = new Map(); // for each file's row, the row of its folder
let lastFolder;
for (const row of all("tbody tr", table)) {
  if (row.className === "folder") lastFolder = row;
  else folderOf.set(row, lastFolder);
}
const rows = [...folderOf.keys()];
const pathOf = (row) => commonFolder + folderOf.get(row).querySelector("b").textContent + row.cells[PATH].textContent;
const isClean = (row) => row.cells[STATUS].className === "clean";
const unfolded = new Set();
let groups; // for each folder's row, those of its files that match the filters
let folds; // whether clean files are folded, which they are not if they fit, or are filtered or sorted
let pages; // the rows of each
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
  for (const other of all("thead th", table)) other.removeAttribute("aria-sort");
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
  const matching = rows.filter((row) => {
    const text = `${pathOf(row)} ${row.cells[FORMAT].textContent} ${row.cells[RULES].textContent}`;
    const hasStatus = !status || row.cells[STATUS].className === status;
    return hasStatus && words.every((word) => text.toLowerCase().includes(word));
  });
  groups = new Map(matching.map((row) => [folderOf.get(row), []]));
  for (const row of matching) groups.get(folderOf.get(row)).push(row);
  const isSearched = status || words.some(Boolean) || !table.rows[0].cells[STATUS].ariaSort;
  folds = !isSearched && matching.length + groups.size > PAGE_ROWS;
  cutPages();
  showPage(0);
}

// A page that starts within a folder names it again.
function cutPages() {
  pages = [[]];
  for (const [folder, own] of groups) {
    const shown = folds && !unfolded.has(folder) ? own.filter((row) => !isClean(row)) : own;
    if (pages.at(-1).length + Math.min(shown.length, 1) >= PAGE_ROWS) pages.push([]);
    pages.at(-1).push(folder);
    for (const row of shown) {
      if (pages.at(-1).length === PAGE_ROWS) pages.push([folder]);
      pages.at(-1).push(row);
    }
  }
}

function addFoldButton(folder) {
  folder.querySelector("button")?.remove();
  const count = groups.get(folder).filter(isClean).length;
  if (!folds || !count) return;
  const toggle = button(`${withCommas(count)} clean file${count === 1 ? "" : "s"}`, () => {
    if (!unfolded.delete(folder)) unfolded.add(folder);
    cutPages();
    const stays = pages[page]?.includes(folder);
    showPage(stays ? page : pages.findIndex((own) => own.includes(folder)));
    folder.querySelector("button").focus();
  });
  toggle.ariaExpanded = unfolded.has(folder);
  folder.cells[0].append(toggle);
}

function showPage(number) {
  const last = pages.length - 1;
  page = Math.max(0, Math.min(number, last));
  const shown = pages[page];
  for (const row of shown) (folderOf.has(row) ? addLinks : addFoldButton)(row);
  table.tBodies[0].replaceChildren(...shown);
  byId("shown").textContent = shown.length ? `Page ${withCommas(page + 1)} of ${withCommas(last + 1)}` : "No file matches.";
  // A disabled button would lose the keyboard's focus.
  byId("previous").setAttribute("aria-disabled", page === 0);
  byId("next").setAttribute("aria-disabled", page === last);
  byId("previous").hidden = byId("next").hidden = last === 0;
  document.querySelector(".pager").hidden = last === 0 && shown.length > 0;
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
  if (filesWithFindings.has(row.dataset.file)) {
    const link = button(path.textContent, () => showFindingsOf(row));
    link.title = "Show this file's findings";
    path.replaceChildren(link);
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

for (const heading of all("thead th", table)) {
  if (heading.cellIndex !== STRIP) {
    heading.replaceChildren(button(heading.textContent, () => sortBy(heading)));
  }
}
table.rows[0].cells[STATUS].setAttribute("aria-sort", "ascending");
document.querySelector("#files .controls").hidden = rows.length < 2;
byId("filter").addEventListener("input", filterRows);
byId("status").addEventListener("change", filterRows);
byId("previous").addEventListener("click", () => showPage(page - 1));
byId("next").addEventListener("click", () => showPage(page + 1));
document.querySelector("#one-file button")?.addEventListener("click", () => {
  const row = chosenRow;
  showFindingsOf(null);
  (row.isConnected ? row.cells[PATH].firstChild : byId("findings")).focus();
});
addEventListener("beforeprint", () => table.tBodies[0].replaceChildren(...[...groups].flat(2)));
addEventListener("afterprint", () => showPage(page));
filterRows();
document.documentElement.classList.remove("loading");
for (const element of all(".scrolls, .line")) overflowWatcher.observe(element);
