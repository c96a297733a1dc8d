"""The section on coverage, as someone sees and uses it."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from browser.sample_release import write_release_with_loss
from browser.test_page import tab_to
from helpers import MAF, write


def species(page):
    return page.locator(".set:visible tbody th")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_axe_finds_no_barrier_in_any_shade(open_report, scheme):
    page = open_report(*write_release_with_loss("."), color_scheme=scheme)
    page.locator("td.heat").evaluate_all(
        """cells => cells.forEach((cell, at) => {
            cell.dataset.shade = at % 9;
            cell.classList.toggle("less", at >= 9);
            cell.textContent = 100;
        })"""
    )
    results = Axe().run(page, "#coverage", {"resultTypes": ["violations"], "preload": False})
    assert results.violations_count == 0, results.generate_report()


def test_the_page_opens_on_the_gap_and_the_keyboard_leads_back_to_it(open_report):
    page = open_report(*write_release_with_loss("."))
    expect(page.locator("th.track")).to_contain_text("Coverage along chr4")
    row = page.locator(".species tr", has_text="wasp")
    gap, lane = row.locator(".gap").bounding_box(), row.locator(".track div").bounding_box()
    assert (gap["x"] - lane["x"]) / lane["width"] == pytest.approx(2 / 3, abs=0.03)
    assert gap["width"] / lane["width"] == pytest.approx(1 / 3, abs=0.03)
    tab_to(page, page.get_by_label("Heat map"))
    page.keyboard.press("ArrowDown")
    page.keyboard.press("ArrowDown")
    assert -40 < int(page.locator("td.marked").inner_text()) < -28
    tab_to(page, page.get_by_role("combobox", name="Along"))
    page.keyboard.press("Home")
    expect(page.locator(".species .gap")).to_have_count(0)
    page.get_by_role("button", name="Show", exact=True).press("Enter")
    expect(row.locator(".gap")).to_be_visible()


def test_many_species_can_be_filtered_ordered_and_seen_at_once(open_report):
    names = [f"<u>{number}" for number in range(200)]
    rows = (f"s {name}.1 0 4 + 4 {'ACTT' if name == '<u>150' else 'ACGT'}\n" for name in names)
    write({"a/a.maf": "##maf version=1\na\n" + "".join(rows) + "\n", "b/b.maf": MAF})
    page = open_report("a", "b", "--report=stats=stats.json", width=380)
    card = page.locator(".set:visible")
    assert page.evaluate("document.documentElement.scrollWidth") <= 380
    card.get_by_label("All 200 at once").check()
    assert card.locator("tbody").bounding_box()["height"] < 500
    card.get_by_label("Order").select_option("identity")
    expect(species(page).first).to_have_text("<u>150")
    card.get_by_label("Filter the species").fill(">199")
    expect(species(page)).to_have_text(["<u>199"])
    expect(page.locator("u")).to_have_count(0)
    page.locator("#set").select_option(index=1)
    expect(species(page).first).to_have_text("ant")


def test_without_scripts_the_species_and_their_losses_are_there(open_report):
    page = open_report(*write_release_with_loss("."), java_script_enabled=False)
    expect(species(page)).to_have_text(["ant", "bee", "wasp", "sawfly", "moth"])
    expect(page.locator(".losses")).to_contain_text("'wasp' has lost")
    expect(page.locator("select:visible, input:visible")).to_have_count(0)
