import asyncio

import pytest
from jupyter_client.session import Session
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

from fishkit.cli import connection

WAIT, CLOSE = "wait", "close"
BUSY, IDLE, UPDATE = ("busy", "comm_msg"), ("idle", "comm_msg"), (None, "comm_msg")
CELL_BUSY, STARTING = ("busy", "execute_request"), ("starting", None)


def frames(session, state, cause):
    kind, content = ("status", {"execution_state": state}) if state else ("comm_msg", {})
    message = session.msg(kind, content, parent=session.msg(cause) if cause else None)
    return [*session.serialize(message, ident=b"topic"), b"a buffer"]


@pytest.mark.parametrize(
    ("events", "seen"),
    [
        pytest.param([BUSY, UPDATE, IDLE, WAIT], [UPDATE, IDLE], id="a quick move"),
        pytest.param([BUSY, UPDATE, WAIT, IDLE], [UPDATE, BUSY, IDLE], id="a slow move"),
        pytest.param([BUSY, IDLE, BUSY, WAIT], [IDLE, BUSY], id="a slow move after a quick one"),
        pytest.param([CELL_BUSY], [CELL_BUSY], id="a cell"),
        pytest.param([BUSY, STARTING, WAIT], [STARTING], id="a restart"),
        pytest.param([BUSY, CLOSE, WAIT], [], id="a closed page"),
    ],
)
def test_busy_reaches_the_page_unless_a_widget_is_soon_done(monkeypatch, events, seen):
    session, forwarded = Session(), []
    stock = ZMQChannelsWebsocketConnection
    monkeypatch.setattr(stock, "handle_outgoing_message", lambda *call: forwarded.append(call[2]))
    monkeypatch.setattr(stock, "disconnect", lambda _: None)
    monkeypatch.setattr(connection, "BUSY_AFTER_SECONDS", 0)
    sent = {event: frames(session, *event) for event in set(events) - {WAIT, CLOSE}}

    async def play():
        link = connection.CalmConnection(session=session)
        for event in events:
            if event == WAIT:
                await asyncio.sleep(0.05)
            elif event == CLOSE:
                link.disconnect()
            else:
                link.handle_outgoing_message("iopub", sent[event])

    asyncio.run(play())
    assert forwarded == [sent[event] for event in seen]
