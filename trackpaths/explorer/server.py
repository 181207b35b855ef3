"""The explorer as a page of its own, served by Voilà.

Whoever opens the page can read this user's files, so it is served on loopback, behind a token.
"""

from __future__ import annotations

import asyncio
import logging
import os
import secrets
import tempfile
import threading
import webbrowser
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager
from voila.app import Voila  # type: ignore[import-untyped]

from .inputs import Input

# Each visit runs this cell in the same kernel, so a reload finds the explorer as it was left.
_CELL = """import os
os.chdir({folder!r})
from trackpaths.explorer import Explorer
from trackpaths.explorer.inputs import Input
if "explorer" not in globals():
    explorer = Explorer.window({graph!r}, {demand!r})
explorer"""
# Voilà's page would fetch a font of icons from another host.
_POLICY = "style-src 'self' 'unsafe-inline' blob:; frame-ancestors 'none'"


class _ThisPython(KernelSpecManager):
    """An installed kernel called python3 may belong to an environment without trackpaths."""

    def _kernel_dirs_default(self) -> list[str]:
        return []


class _OneKernel(AsyncMappingKernelManager):
    """Gives every visit the same kernel. Voilà would start one for each, and end it on leaving."""

    _starting = asyncio.Lock()

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        async with self._starting:
            if running := self.list_kernel_ids():
                return running[0]
            return str(await super().start_kernel(**options))

    async def shutdown_kernel(self, *_: Any, **__: Any) -> None:  # type: ignore[override]
        """Ignore a page that is left. When the server stops, `shutdown_all` does not come here."""


def serve(
    graph: Input | None, demand: Input | None, *, port: int, theme: str, browser: bool
) -> None:
    """Print the address of the page, and serve it until Ctrl-C."""
    token = secrets.token_hex(24)
    with tempfile.TemporaryDirectory(prefix="trackpaths-") as name:
        folder = Path(name)

        class Server(Voila):  # type: ignore[misc]
            # Voilà calls this once it listens. Its own would leave the token out.
            def launch_browser(self) -> None:
                address = f"{self.connection_url}?token={token}"
                print(f"The explorer is at {address}\nPress Ctrl-C to stop it.", flush=True)
                if browser:
                    _open(address, folder / "open.html")

        notebook = folder / "page" / "trackpaths.ipynb"
        _write(notebook, _CELL.format(folder=os.getcwd(), graph=graph, demand=demand))
        server = Server(tornado_settings={"headers": {"Content-Security-Policy": _POLICY}})
        # Settings given as arguments overrule the user's own voila.json.
        settings = {
            "Voila.ip": "127.0.0.1",
            "Voila.port": port,
            "Voila.token": token,
            "Voila.open_browser": True,
            "Voila.log_level": logging.ERROR,
            "VoilaConfiguration.theme": theme,
            "VoilaConfiguration.show_tracebacks": True,
            "VoilaConfiguration.kernel_spec_manager_class": f"{__name__}._ThisPython",
            "VoilaConfiguration.multi_kernel_manager_class": f"{__name__}._OneKernel",
        }
        # Other users cannot listen in on a socket file, but its path may have only 100 bytes.
        if os.name == "posix" and len(tempfile.gettempdir()) < 30:
            settings["KernelManager.transport"] = "ipc"
        # Tornado would warn of Jupyter's own settings at every visit.
        logging.getLogger("tornado.general").setLevel(logging.ERROR)
        server.initialize([str(notebook), *(f"--{key}={value}" for key, value in settings.items())])
        server.start()


def _write(path: Path, code: str) -> None:
    v4: Any = nbformat.v4
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path.parent.mkdir()
    notebook = v4.new_notebook(cells=[v4.new_code_cell(code)], metadata={"kernelspec": kernel})
    path.write_text(v4.writes(notebook), encoding="utf-8")


def _open(address: str, private: Path) -> None:
    """Open a file that leads there: other users could read a token on a browser's command line."""
    private.write_text(f'<meta http-equiv="refresh" content="0;url={address}">', encoding="utf-8")
    threading.Thread(target=webbrowser.open, args=[private.as_uri()], daemon=True).start()
