"""The HTML in Chromium."""

import shutil

import pytest
from documents import CERTIFICATE, FAILING, pages, rendered
from playwright.sync_api import sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
QUIET = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
QUIET += ["--disable-component-update", "--disable-sync"]
POINTS = "".join(
    f"  - {{label: Point {n}, measurand: {{value: {n * 7.77}}}, components: {{a: {{u: {10 ** (n % 3 - 2)}}}}}}}\n"
    for n in range(50)
)
DECIMAL_POINTS = """[...document.querySelectorAll('main table')[0].tBodies[0].rows].map(row => {
    const text = row.cells[1].firstChild, at = text.data.indexOf('.'), range = document.createRange();
    range.setStart(text, at); range.setEnd(text, at + 1);
    return Math.round(range.getBoundingClientRect().left);
})"""


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
def test_a_fifty_point_draft_on_screen_and_on_paper(tmp_path):
    title = "title: \"</style><script>document.title = 'run'</script><img src=x.png>\"\n"
    path = tmp_path / "certificate.html"
    path.write_text(rendered(f"{CERTIFICATE}{FAILING}{title}points:\n{POINTS}", draft=True), encoding="utf-8")
    with sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=[*QUIET])
        page = browser.new_page(viewport={"width": 800, "height": 600})
        asked = []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(path.as_uri())
        assert asked == [path.as_uri()]
        assert page.title() == "DRAFT: Certificate C-17" and page.locator("script, img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") <= 800
        columns = page.evaluate(DECIMAL_POINTS)
        assert len(columns) == 50 and max(columns) - min(columns) <= 1
        assert page.locator("figure svg").first.bounding_box()["width"] > 400
        printed = [pages(page.pdf(format=paper)) for paper in ("A4", "Letter")]
        browser.close()
    for texts in printed:
        assert "The Signatory" in texts[0] and "Method and conditions" in texts[1]
        for number, text in enumerate(texts, 1):
            assert f"Page {number} of {len(texts)}" in text and "Certificate C-17" in text and "DRAFT" in text
