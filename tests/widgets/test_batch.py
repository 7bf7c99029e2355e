import pytest

from fishkit.widgets.batch import Html, Text, batch
from fishkit.widgets.live_chart import LiveChart


def sent_by(widget):
    messages = []
    widget.comm.send = lambda data, **_: messages.append(data)
    return messages


def test_a_batch_delivers_each_widgets_last_value_once():
    words, box, delivered = Html(), Text(), []
    alone = sent_by(words)
    with batch(delivered.append):
        words.value, box.value = "first", "0.5"
        words.value = "last"
    assert delivered == [{words.model_id: {"value": "last"}, box.model_id: {"value": "0.5"}}]
    assert alone == []
    words.value = "after"
    assert [message["state"] for message in alone] == [{"value": "after"}]


def test_a_fault_does_not_lose_the_message_that_reports_it():
    words, delivered = Html(), []

    def fail():
        with batch(delivered.append):
            words.value = "A fault"
            raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        fail()
    assert delivered == [{words.model_id: {"value": "A fault"}}]


def test_changes_go_singly_until_the_page_is_listening():
    chart, words = LiveChart(), Html()
    together, alone = sent_by(chart), sent_by(words)
    with chart.one_message():
        words.value = "early"
    chart._handle_custom_msg("listening", [])
    with chart.one_message():
        words.value = "late"
    assert [message["state"] for message in alone] == [{"value": "early"}]
    assert [message["content"] for message in together] == [{words.model_id: {"value": "late"}}]
