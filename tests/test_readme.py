import re


def test_the_readme_links_every_page_of_the_manual_and_nothing_missing(pytestconfig):
    root = pytestconfig.rootpath
    linked = {root / name for name in re.findall(r"\]\(([^)#:]+)\)", (root / "README.md").read_text("utf-8"))}
    assert set(root.glob("docs/*.md")) <= linked
    assert [path for path in linked if not path.exists()] == []
