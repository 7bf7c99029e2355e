"""The link from a kernel to JupyterLab, which shows "Busy" for a control only if it is slow."""

import asyncio
from typing import Any

from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

BUSY_AFTER_SECONDS = 0.25


class CalmConnection(ZMQChannelsWebsocketConnection):
    """Holds back the "busy" that a widget's message causes, and drops it if a newer status comes.

    Flashing the toolbar, status bar and tab icon costs the browser more than a chart does.
    """

    _held: asyncio.TimerHandle | None = None

    def handle_outgoing_message(self, stream: str, outgoing_msg: list[Any]) -> None:
        forward, unpack = super().handle_outgoing_message, self.session.unpack
        _, (_, header, parent, _, content, *_) = self.session.feed_identities(outgoing_msg)
        if unpack(header)["msg_type"] == "status":
            self._drop_held()
            from_widget = unpack(parent).get("msg_type") == "comm_msg"
            if from_widget and unpack(content)["execution_state"] == "busy":
                loop = asyncio.get_running_loop()
                self._held = loop.call_later(BUSY_AFTER_SECONDS, forward, stream, outgoing_msg)
                return
        forward(stream, outgoing_msg)

    def disconnect(self) -> Any:
        self._drop_held()
        return super().disconnect()  # type: ignore[no-untyped-call]

    def _drop_held(self) -> None:
        if self._held is not None:
            self._held.cancel()
