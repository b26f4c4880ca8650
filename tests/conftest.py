import os

import pytest
from support.project import ELM_HOME, Project

os.environ["ELM_HOME"] = str(ELM_HOME)


@pytest.fixture
def elm(tmp_path):
    return Project(tmp_path / "elm", ".elm")


@pytest.fixture
def tcb(tmp_path):
    return Project(tmp_path / "tcb", ".tcb")


@pytest.fixture(params=[".elm", ".tcb"])
def project(request, tmp_path):
    """An empty project in each language."""
    return Project(tmp_path / "project", request.param)
