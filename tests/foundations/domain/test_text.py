import copy
import json
import pickle

import numpy as np

from foundations.domain.text import Text, _

GERMAN = {"{soil} in {names}: {depth} m": "{depth} m: {soil} bei {names}", "Clay": "Ton", "B-1": "never"}
MESSAGE = _("{soil} in {names}: {depth} m", soil=_("Clay"), names=["B-1", "{x}"], depth=np.float64(0.1) + 0.2)


def german(english):
    return GERMAN.get(english, english)


def test_a_message_is_english_with_tidy_numbers():
    assert MESSAGE == "Clay in B-1, {x}: 0.3 m"


def test_nested_messages_are_translated_and_the_users_words_are_not():
    assert MESSAGE.translated(german) == "0.3 m: Ton bei B-1, {x}"


def test_a_stored_or_copied_message_can_still_be_translated():
    stored = Text.from_data(json.loads(json.dumps(MESSAGE.to_data())))
    for message in (stored, copy.deepcopy(MESSAGE), pickle.loads(pickle.dumps(MESSAGE))):
        assert message.translated(german) == "0.3 m: Ton bei B-1, {x}"


def test_an_empty_message_does_not_fetch_the_catalogues_header():
    assert Text("").translated(lambda english: "header") == ""
