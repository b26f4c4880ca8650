"""The pieces of which tests build repositories."""

import json

from support.project import APPLICATION, Project

SOUND = "size : Int\nsize = 1\n"
WRONG = "size : Int\nsize = True\n"
MAIN = """\
main : Program () () ()
main =
    Platform.worker
        { init = \\_ -> ( (), Cmd.none )
        , update = \\_ _ -> ( (), Cmd.none )
        , subscriptions = \\_ -> Sub.none
        }
"""


def application(root, *sources, for_tests="elm/time"):
    """An Elm application with one test dependency."""
    project = Project(root, ".elm")
    manifest = {
        **APPLICATION,
        "source-directories": sources or ["src"],
        "test-dependencies": {"direct": {for_tests: "1.0.0"}, "indirect": {}},
    }
    project.write("elm.json", json.dumps(manifest))
    return project


def elm_module(name, text=SOUND):
    return f"module {name} exposing (..)\n\n{text}"


def places(concise_report):
    """The path of each error."""
    return [line.partition(":")[0] for line in concise_report.splitlines()]
