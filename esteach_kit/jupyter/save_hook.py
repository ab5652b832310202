"""A Jupyter server extension that keeps a saved explorer as its picture, and allows large uploads.

A widget lives only as long as its kernel, so a saved view of one reopens as "model not found".
Our outputs carry a stand-in for that reason, and JupyterLab shows it once the view is dropped.
"""

from typing import Any

_WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
_LARGEST_UPLOAD = 250_000_000  # bytes: past the reader's own limit, which can explain itself


def drop_live_views(notebook: dict[str, Any]) -> None:
    """Remove the widget view from outputs that esteach marked. Other widgets are left alone."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "esteach" in output.get("metadata", {}):
                output.get("data", {}).pop(_WIDGET_VIEW, None)


def _before_save(model: dict[str, Any], **_: Any) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        drop_live_views(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_save)
    # An upload to the workbench is one message, and the server silently drops any over 10 MB.
    server.web_app.settings.setdefault("websocket_max_message_size", _LARGEST_UPLOAD)
