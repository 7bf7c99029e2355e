"""Several widgets' changes in one message, so that the page shows them in the same frame."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import ipywidgets

States = dict[str, dict[str, Any]]
"""The changed values of each widget, by its model's id."""

_held: ContextVar[States | None] = ContextVar("held", default=None)


class Batched(ipywidgets.Widget):
    """A widget whose changes wait for the end of a `batch`. They must be plain JSON values."""

    def send_state(self, key: Any = None) -> None:
        held = _held.get()
        if held is None or key is None:
            super().send_state(key)
        elif state := self.get_state(key):
            held.setdefault(self.model_id, {}).update(state)


class Html(Batched, ipywidgets.HTML):
    pass


class Text(Batched, ipywidgets.Text):
    pass


@contextmanager
def batch(deliver: Callable[[States], None]) -> Iterator[None]:
    """Hold the changes made in the block, and pass them to `deliver` however it ends."""
    held: States = {}
    token = _held.set(held)
    try:
        yield
    finally:
        _held.reset(token)
        if held:
            deliver(held)
