"""What is on screen, as a file."""

from __future__ import annotations

from ..errors import InputError, warn
from ..visual.picture import Picture
from ..visual.saving import file_text, kinds_for
from ..visual.svg import to_svg
from .script import script
from .state import ExplorerState, LoadedGraph
from .words import failure

_BUTTONS = ("CSV", "JSON", "GraphML", "GeoJSON", "SVG", "HTML")


def buttons_for(loaded: LoadedGraph) -> list[str]:
    """The kinds of file that can be made of a result on this graph, as their buttons spell them."""
    kinds = kinds_for(loaded.graph)
    return [button for button in _BUTTONS if button.lower() in kinds]


def download(state: ExplorerState, picture: Picture, button: str) -> tuple[str, str]:
    """The name and the text of a file. The name says if the set fails, and is never the input's."""
    loaded, kind, flaw = state.loaded, button.lower(), failure(state)
    suffix = flaw.upper().replace(" ", "-") if flaw else "result"
    name = f"{loaded.input.stem}-{suffix}.{kind}"
    if kind == "svg":
        text = to_svg(picture)
    elif state.undecided:
        raise InputError("this set is not checked yet; press “Check for longer”, or Solve")
    elif state.answer is None:
        raise InputError("there is no result yet; complete the question, then press Solve")
    else:
        network = "" if loaded.input.kind == "given" else loaded.input.stem
        notes = state.notes.readings + state.notes.warnings
        text = file_text(
            loaded.layout, state.result, kind, notes=notes, command=script(state), network=network
        )
    if flaw:
        warn(f"The set in this file {flaw}, so it is saved as {name}.")
    return name, text
