"""The HTML report as someone sees and uses it. `make test-browser` runs these."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browser.sample_release import write_release
from helpers import BAD_MAF, FAULTY, MAF, large_maf, write


def paths(page):
    return page.locator("#file-table tbody td:nth-child(2)")


def tab_to(page, target):
    for _ in range(60):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            assert target.evaluate("element => getComputedStyle(element).outlineStyle") != "none"
            return
    pytest.fail("the Tab key does not get there")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_barrier(open_report, scheme):
    page = open_report(*write_release("."), FAULTY, "missing.maf", color_scheme=scheme)
    red = page.evaluate("getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0]")
    assert (int(red) < 128) == (scheme == "dark")
    # Without `preload`, axe would try to fetch style sheets, which the page forbids.
    results = Axe().run(page, options={"resultTypes": ["violations"], "preload": False})
    assert results.violations_count == 0, results.generate_report()


def test_sorting_goes_by_value(open_report):
    write({"chr10.maf": MAF, "chr2.maf": large_maf(1), "chr1.maf": BAD_MAF + b"\n" * 1500})
    page = open_report("chr10.maf", "chr2.maf", "chr1.maf")
    expect(paths(page)).to_have_text(["chr2.maf", "chr1.maf", "chr10.maf"])
    for heading, order in [("File", (1, 2, 10)), ("Size", (2, 1, 10)), ("Size", (10, 1, 2))]:
        page.locator("th").get_by_role("button", name=heading).click()
        expect(paths(page)).to_have_text([f"chr{number}.maf" for number in order])


def test_filters_cover_every_page_of_the_table(open_report):
    write({f"d/{number:02}.maf": BAD_MAF if number % 5 == 0 else MAF for number in range(60)})
    page = open_report("d")
    expect(page.locator("#shown")).to_have_text("Page 1 of 2")
    page.get_by_role("button", name="Next").click()
    expect(page.locator("tr.folder b")).to_have_text(["d/"])
    expect(paths(page)).to_have_text(["45.maf", "50.maf", "55.maf"])
    page.get_by_label("Filter the files").fill("maf201 0.maf")
    expect(paths(page)).to_have_text([f"{number}0.maf" for number in range(6)])
    page.get_by_label("Status").select_option("clean")
    expect(page.locator("#shown")).to_have_text("No file matches.")
    page.get_by_label("Filter the files").fill("59")
    expect(paths(page)).to_have_text(["59.maf"])


def test_clean_files_are_folded_so_that_the_findings_stay_on_the_screen(open_report):
    write({f"d/{folder}/{number}.maf": MAF for folder in "abc" for number in range(5)})
    write({"d/c/3.maf": BAD_MAF})
    page = open_report("d")
    expect(page.locator("tr.folder b")).to_have_text(["d/c/", "d/a/", "d/b/"])
    expect(paths(page)).to_have_text(["3.maf"])
    expect(page.get_by_role("heading", name="Findings by rule")).to_be_in_viewport()
    tab_to(page, page.get_by_role("button", name="4 clean files", expanded=False))
    page.keyboard.press("Enter")
    expect(paths(page)).to_have_text([f"{number}.maf" for number in (3, 0, 1, 2, 4)])
    page.keyboard.press("Enter")
    expect(paths(page)).to_have_text(["3.maf"])


def test_the_keyboard_reaches_one_file_s_findings_and_comes_back(open_report):
    page = open_report(*write_release("."))
    everything = page.locator(".finding:visible").count()
    file = page.get_by_role("button", name="chr3.maf")
    tab_to(page, file)
    page.keyboard.press("Enter")
    expect(page.locator(".finding:visible")).to_have_count(1)
    expect(page.locator(".finding:visible")).to_contain_text("release/chr3.maf")
    expect(page.locator(".finding:visible")).to_be_in_viewport()
    tab_to(page, page.get_by_role("button", name="Show all files"))
    page.keyboard.press("Enter")
    expect(file).to_be_focused()
    expect(page.locator(".finding:visible")).to_have_count(everything)


def test_a_rule_code_leads_to_its_rule_even_from_another_file_s_findings(open_report):
    page = open_report(*write_release("."))
    page.get_by_role("button", name="chr3.maf").click()
    page.locator("#file-table").get_by_role("link", name="MAF222").click()
    expect(page.get_by_role("heading", name="MAF222 all-gap-column")).to_be_in_viewport()


def test_the_filter_knows_the_folder_that_rows_leave_out(open_report):
    folder = "pub/release-112/maf"
    write({f"{folder}/a.maf": MAF, f"{folder}/x/b.maf": MAF})
    page = open_report(folder)
    page.get_by_label("Filter the files").fill(f"{folder}/x/b.maf")
    expect(paths(page)).to_have_text(["b.maf"])


def test_printing_shows_every_row(open_report):
    write({f"d/{number}.maf": MAF for number in range(30)})
    page = open_report("d")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    expect(page.locator("#file-table tr[data-file]:visible")).to_have_count(30)


def test_the_genome_s_base_stands_under_the_faulty_one(open_report):
    figure = open_report(*write_release(".")).locator("figure:has(.genome)").first
    own, genome = figure.locator(".faulty mark"), figure.locator(".genome mark")
    assert own.inner_text() != genome.inner_text()
    assert own.bounding_box()["x"] == genome.bounding_box()["x"]
    assert own.evaluate("mark => getComputedStyle(mark).outlineStyle") == "solid"


def test_a_phone_scrolls_to_the_mark_and_never_the_page(open_report):
    page = open_report(*write_release("."), FAULTY, width=380)
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    figure = page.locator("figure:has(.genome)").first
    figure.evaluate("figure => figure.scrollIntoView()")
    expect(figure.locator(".faulty mark")).to_be_in_viewport()


def test_markup_from_a_file_stays_text(open_report):
    markup = "<u>'\"&lt;"
    write({f"{markup}.maf": BAD_MAF.replace(b"bee.chr4", markup.encode()), "b.maf": MAF})
    page = open_report(".")
    page.get_by_role("button", name=f"{markup}.maf").click()
    expect(page.locator("#one-file")).to_contain_text(markup)
    expect(page.locator(".faulty th").first).to_have_text(markup)
    expect(page.locator("u")).to_have_count(0)


def test_without_scripts_every_row_and_finding_is_there(open_report):
    write({f"d/{number}.maf": MAF if number else BAD_MAF for number in range(30)})
    page = open_report("d", java_script_enabled=False)
    expect(paths(page)).to_have_count(30)
    expect(page.locator(".finding:visible")).to_have_count(3)
    expect(page.locator("input:visible, button:visible")).to_have_count(0)


def test_a_clean_run(open_report):
    write({"a.maf": MAF})
    page = open_report("a.maf")
    expect(page).to_have_title(re.compile("^Clean"))
    expect(page.get_by_role("heading")).to_have_text(["Clean", "Files", "Scope"])
