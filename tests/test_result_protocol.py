"""A new kind of result is one class, which every face shows and saves."""

import json
from argparse import ArgumentParser
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest

import trackpaths as tp
from tests.visual.test_report import words
from trackpaths.cli import arguments, flags, main, traffic
from trackpaths.cli.report import answer
from trackpaths.plans import Curve
from trackpaths.result import Chart, Column, Result, ResultTable, Series, Traffic
from trackpaths.visual.saving import file_text, kinds_for

FLOWS = {("s", "a", "t"): 70.0, ("s", "b", "t"): 30.0}


@dataclass(frozen=True, repr=False)
class Toll(Result):
    sites: tuple
    parameters: dict

    problem, on, csv_table = "toll", "links", "takings"
    summary = "one toll gate"

    def question(self, names):
        return f"What does a gate at {names.sites(self.sites)} take?"

    def proved(self):
        return "Nobody passes for free."

    def assumed(self):
        return "Nobody makes a detour."

    def figures(self):
        return {"of the drivers pay": "70%"}

    def site_table(self):
        return ResultTable("sites", "", [Column("fee", "number")], [{"fee": 2.5}])

    def tables(self):
        rows = [{"route": route, "share": flow / 100} for route, flow in FLOWS.items()]
        columns = [Column("route", "route"), Column("share", "share")]
        return [ResultTable("takings", "The takings", columns, rows, shown=1)]

    def chart(self):
        return Chart("fee", "takings", [Series("by day", [(0, 0), (3, 210)])], "What a fee brings")

    def traffic(self):
        return Traffic.along(FLOWS.items(), "paying drivers")

    def to_dict(self):
        return {"sites": self.sites}


class TollCommand:
    @staticmethod
    def add(commands):
        def call(asked, sites):
            return Toll((("s", "a"),), {"routes": tuple(asked.listed), "on": "links"})

        run = partial(answer, traffic.prepare, call)
        command: ArgumentParser = flags.add_command(commands, "toll", "take a toll", run)
        traffic.add_flows(command)
        traffic.add_sites(command, required=False, on="links")
        flags.add_output(command)
        flags.add_reading(command)


def test_the_faces_show_a_kind_that_they_have_never_seen(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(arguments, "_MODULES", [TollCommand])
    Path("town.csv").write_text("flow,route\n70,s a t\n30,s b t\n")
    Path("n.csv").write_text("id,lon,lat\ns,10,50\na,10.01,50\nb,10,50.01\nt,10.01,50.01\n")
    outputs = [word for kind in Result.file_kinds for word in ("-o", f"out.{kind}")]
    assert main(["toll", "town.csv", "--nodes", "n.csv", *outputs]) == 0
    assert capsys.readouterr().out == "one toll gate\ns->a\n"
    saved = {kind: Path(f"out.{kind}").read_text("utf-8") for kind in Result.file_kinds}
    for part in (
        "Town – one toll gate 70% of the drivers pay",
        "What does a gate at s->a take?",
        "What is proved. Nobody passes for free. What is assumed. Nobody makes a detour.",
        "paying drivers",
        "What a fee brings",
        "These are the first 1 of 2. route share s → a → t 70.0%",
        "flow fee 1 s→a eastbound 50.00000, 10.00500 70 2.5",
    ):
        assert part in words(saved["html"])
    assert saved["csv"] == 'route,share\n"s -> a -> t",0.7\n"s -> b -> t",0.3\n'
    assert json.loads(saved["json"])["sites"] == [["s", "a"]]
    (feature,) = json.loads(saved["geojson"])["features"]
    assert (feature["properties"]["fee"], feature["properties"]["flow"]) == (2.5, 70)
    assert "one toll gate" in saved["svg"] and "watched" in saved["graphml"]


def every_kind(graph, on):
    sites = ["0"] if on == "vertices" else [("0", "10")]
    flows = {("0", "10", "4"): 70.0, ("0", "5", "8", "4"): 30.0}
    log = [("XX1", 0, sites[0])]
    return [
        tp.verify(graph, "0", "4", sites, on=on),
        tp.track_routes(flows, graph=graph, on=on, method="approx"),
        tp.plan(flows, 0, graph=graph, on=on, required=sites),
        Curve(tp.plan(flows, 0, graph=graph, on=on, required=some) for some in ([], sites)),
        tp.count_routes(flows, sites, log, on=on),
        tp.survey(flows, 1, graph=graph, on=on),
        tp.assess(flows, sites, on=on),
        tp.estimate_flows(flows, sites, log, on=on, detection=0.9),
    ]


@pytest.mark.filterwarnings("ignore::trackpaths.TrackPathsWarning")
@pytest.mark.parametrize("on", ["vertices", "links"])
def test_every_kind_is_saved_in_every_form(on, monkeypatch):
    # Five megabytes of script in each of eight reports would only cost time here.
    monkeypatch.setattr("plotly.offline.get_plotlyjs", str)
    graph = tp.example("sndlib/polska")
    for result in every_kind(graph, on):
        files = {kind: file_text(graph, result, kind) for kind in kinds_for(graph, result)}
        assert result.proved() in words(files["html"])
        assert json.loads(files["json"])["problem"] == result.problem
        assert ElementTree.fromstring(files["svg"]).tag.endswith("svg")
        assert len(files["csv"].splitlines()) > 1
        assert tp.plot(graph, result).data


def test_a_larger_budget_bounds_the_smaller_ones():
    def plan(budget, identified, bound):
        asked = {"routes": tuple(FLOWS), "on": "vertices"}
        return tp.Plan((), 0, budget, identified, 100, bound, False, 1, None, (), (), (), asked)

    plans = Curve([plan(3, 60, 70), plan(1, 30, 100), plan(2, 70, 90)]).plans
    assert [(one.upper_bound, one.optimal) for one in plans] == [
        (70, False),
        (70, True),
        (70, False),
    ]
