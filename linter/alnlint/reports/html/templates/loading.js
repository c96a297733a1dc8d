// Until report.js has paged the table, most rows are hidden. Laying out 10,000 takes seconds.
document.documentElement.classList.add("loading");
