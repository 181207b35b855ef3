"""The Python that gives what is on screen."""

from __future__ import annotations

from .question import Question
from .state import Answer, ExplorerState


def script(state: ExplorerState) -> str:
    """A program that reads the graph, repeats the call and draws its result."""
    question, answer, graph_input = state.question, state.answer, state.loaded.input
    imports, steps = ["import trackpaths as tp"], [graph_input.graph_code()]
    if graph_input.kind == "paste":
        imports.append("from trackpaths.formats import parse_graph")
    if answer is None:
        return "\n".join([*imports, "", *steps, "tp.plot(graph)", ""])
    call = answer.call.text()
    if question.has_budget and question.demand:
        imports.append("from trackpaths.formats import read_demand")
        steps += [question.demand.demand_code(), f"flows = {question.routing().text('demand')}"]
        call = answer.call.text("graph=graph")
    if why := _why_unrepeatable(question, answer):
        steps.append(f"# The run on screen {why}, so this one may end with another set.")
    steps += [f"result = {call}", "print(result)", "tp.plot(graph, result)"]
    return "\n".join([*imports, "", *steps, ""])


def _why_unrepeatable(question: Question, answer: Answer) -> str:
    if question.problem == "survey" and question.weights:
        return "is the first part of a longer survey"
    if answer.resumed:
        return "went on from an earlier set"
    return "was cut short" if answer.stopped else ""
