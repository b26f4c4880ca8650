"""Formatting, with a script in the place of elm-format."""

import shutil
import sys

import pytest
from lsprotocol import types
from support.editor import Buffer

pytestmark = [
    pytest.mark.asyncio(loop_scope="module"),
    pytest.mark.skipif(sys.platform == "win32", reason="the scripts are for sh"),
]
TEXT = "module Main exposing (..)\n\nx =    1\n\ny = 2\n"


def install(project, script):
    project.write("node_modules/.bin/elm-format", f"#!/bin/sh\n{script}\n").chmod(0o755)


async def edits_for(buffer):
    params = types.DocumentFormattingParams(buffer.id, types.FormattingOptions(4, True))
    return await buffer.client.text_document_formatting_async(params)


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
async def test_the_unsaved_text_is_formatted_by_the_project_s_command(client, elm, ending):
    install(elm, '[ "$1" = --stdin ] && tr -s " " | tr -d "\\r"')
    buffer = Buffer(client, elm.module("Main", "z = 3\n"), TEXT.replace("\n", ending))
    [edit] = await edits_for(buffer)
    assert (edit.range, edit.new_text) == (buffer.range(f"x =    1{ending}"), f"x = 1{ending}")
    buffer.apply([edit])
    assert not await edits_for(buffer)


async def test_a_failure_is_shown_and_changes_nothing(client, elm):
    install(elm, "echo half; echo 'cannot parse' >&2; exit 1")
    assert await edits_for(Buffer(client, elm.write("src/Main.elm", TEXT))) is None
    assert client.messages[-1].message.endswith("could not format this file: cannot parse")


@pytest.mark.skipif(shutil.which("elm-format") is not None, reason="it is on the PATH")
async def test_without_elm_format_the_user_is_told(client, elm):
    assert await edits_for(Buffer(client, elm.write("src/Main.elm", TEXT))) is None
    assert "needs elm-format" in client.messages[-1].message


async def test_tcb_is_left_alone(client, tcb):
    install(tcb, "echo wrong")
    assert await edits_for(Buffer(client, tcb.module("Main", "x : Int\nx =  1\n"))) is None
