"""The page that `-o FILE.html` writes."""

import html
import re

import trackpaths as tp
from trackpaths.cli import main
from trackpaths.visual import html_text
from trackpaths.visual.palette import BLUE, GREY

STREETS = "from,to,name,cost\ns,a,<b>Quay,4\na,t,Hill,7\ns,t,Ford,9\nt,t,Loop,1\n"


def words(page):
    without_code = re.sub(r"(?s)<(script|style)\b.*?</\1>", "", page)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", without_code)).split())


def test_a_report_has_question_proof_sites_warnings_and_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.csv").write_text(STREETS)
    line = "track g.csv --source s --target t --on links --weights cost -o out.html"
    assert main(line.split()) == 0
    page = (tmp_path / "out.html").read_text("utf-8")
    for part in (
        "G – 1 tracker on links of weight 4, proved optimal",
        "Which trackers on links tell all routes from <b>Quay / Ford (s) to Ford / Hill (t) apart",
        "at a cost of 4. No set does it for less.",
        "no. link where cost 1 s-a <b>Quay, between Ford and Hill 4",
        "dropped 1 loop",
        "computed, not a map",
        f"trackpaths {line}",
    ):
        assert part in words(page)
    assert "<b>Quay" not in page
    assert not re.search(r"<(script|link|img)[^>]*(src|href)=", page)


def test_an_open_gap_is_rounded_towards_the_modest_side():
    solution = tp.Solution(("a", "b", "c"), 3, 1.999, False, None, "auto", 1, stopped="time limit")
    solution.parameters.update(source="s", target="t")
    text = words(html_text([(end, v) for end in "st" for v in "abc"], solution))
    assert "No set costs less than 1.99." in text
    assert "time limit" in text


def test_a_no_writes_its_routes_out():
    graph = [("s", "a"), ("a", "t"), ("s", "t")]
    assert "s → a → t" in words(html_text(graph, tp.verify(graph, "s", "t", [])))


def test_plans_are_drawn_with_their_flows_and_their_curve():
    flows = {("a", "b", "d"): 30, ("a", "c", "d"): 10}
    plans = tp.plan_curve(flows, [1, 2], on="links")
    assert tuple(tp.plot(plans).data[0].y) == (0.75, 1)
    widths = {}
    for trace in tp.plot(None, plans[0]).data:
        widths.setdefault(trace.line.color, set()).add(trace.line.width)
    assert {12, 4} <= widths[GREY]
    assert widths[BLUE] == {12}
    text = words(html_text(None, plans))
    assert "2 trackers on links: 100.0% of the flow identified" in text
    assert "1 1 1 30 75.0% optimal" in text


def test_a_solution_says_how_many_connectors_it_holds():
    asked = {"source": "s", "target": "t"}
    solution = tp.Solution(("a", "b"), 2, 2, True, 1, "auto", 1, parameters=asked, connectors=2)
    assert "; 2 sites are connectors" in repr(solution) and solution.to_dict()["connectors"] == 2
    text = words(html_text([(end, v) for end in "st" for v in "abc"], solution))
    assert "2 are connectors" in text and "no place on a road" in text
