"""The built-in front ends with faults added. Compiled classes are final, so these wrap them."""

import os
import sys
import time

from typecheck_build.checker.fingerprint import hash_text
from typecheck_build.checker.symbols import PATTERN, TYPE, VALUE, Environment
from typecheck_build.languages.builtin import builtin_language
from typecheck_build.languages.elm.language import Elm
from typecheck_build.languages.protocol import Context, Language, Scope
from typecheck_build.languages.tcb.language import Tcb


class _InnerContext(Context):
    def __init__(self, outer):
        self.outer = outer

    def imported(self, module):
        scope = self.outer.imported(module)
        return None if scope is None else scope.inner

    def inferred(self, item):
        return self.outer.inferred(item)


class _Scope(Scope):
    def __init__(self, language, file, outline, context):
        super().__init__(file, outline, context)
        self.language = language
        self.inner = language.inner.scope(file, outline, _InnerContext(context))
        self.home = self.inner.home

    def resolve(self, namespace, name):
        return self.language.vet(self.inner.lookup(namespace, name))

    def lower(self, item, environment):
        return self.language.lower(self.inner, item, environment)

    def review(self, definition, scheme, environment):
        self.inner.review(definition, scheme, environment)

    def exports(self):
        """It has no `interface`, so the engine treats it as any front end that does not opt in."""
        interface = self.inner.interface()
        table = {"": int(interface.is_whole)}
        for name in interface.names():
            self.language.vet(self.inner.lookup(VALUE, name))
            symbols = [interface.symbol(namespace, name) for namespace in (VALUE, PATTERN, TYPE)]
            meanings = [symbol and symbol.fingerprint for symbol in symbols]
            table[name] = hash_text(f"{meanings} {interface.note(name)}")
        return table

    def problems(self):
        return self.inner.problems()

    def review_uses(self, uses):
        return self.inner.review_uses(uses)


class Wrapper(Language):
    """Behaves as `wrapped` does, until a subclass overrides `lower` or `vet`."""

    wrapped = Tcb

    def __init__(self, settings):
        super().__init__(settings)
        self.inner = self.wrapped(settings)

    def suffix(self):
        return self.inner.suffix()

    def dialect(self):
        return self.inner.dialect()

    def project(self, root, files, with_tests):
        return self.inner.project(root, files, with_tests)

    def outline(self, file, text):
        return self.inner.outline(file, text)

    def scope(self, file, outline, context):
        return _Scope(self, file, outline, context)

    def lower(self, scope, item, environment):
        return scope.lower(item, environment)

    def vet(self, symbol):
        return symbol


class _TypesUnrecorded(Environment):
    def __init__(self, scope, recorder):
        super().__init__()
        self.scope = scope
        self.recorder = recorder
        self.problems = recorder.problems

    def lookup(self, namespace, name):
        return (self.scope if namespace == TYPE else self.recorder).lookup(namespace, name)


class ForgetfulTcb(Wrapper):
    """Drops one kind of input: the types that an item names."""

    def lower(self, scope, item, environment):
        return scope.lower(item, _TypesUnrecorded(scope, environment))


class ForgetfulElm(ForgetfulTcb):
    wrapped = Elm


def forgetful_language(root, files):
    return ForgetfulElm if builtin_language(root, files) is Elm else ForgetfulTcb


class Treacherous(Wrapper):
    """An item's name says what goes wrong while it is checked. Signs are left in $SIGNS."""

    def vet(self, symbol):
        if symbol.name == "diesWhenDeclared":
            os._exit(1)
        return symbol

    def lower(self, scope, item, environment):
        if item.name == "raises":
            raise ZeroDivisionError
        if item.name == "dies" or (item.name == "diesOnce" and _leave_sign("died")):
            os._exit(1)
        if item.name == "waits" and _leave_sign("waiting"):
            wait_until(lambda: not os.listdir(os.environ["SIGNS"]))
        if item.name.startswith("sleeps"):
            _leave_sign(str(os.getpid()))
            time.sleep(60)
        if item.name.startswith("spins"):
            _leave_sign(str(os.getpid()))
            sum(range(10**12))  # holds the interpreter's lock, as compiled code does
        return scope.lower(item, environment)


def _leave_sign(name):
    """Whether it is the first."""
    try:
        with open(os.path.join(os.environ["SIGNS"], name), "x"):
            return True
    except FileExistsError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def run_treacherous():
    """The `tcb` command, with `Treacherous` as its language."""
    from typecheck_build.cli import main, project

    project.project_language = lambda root, files: Treacherous
    main.run()


TREACHEROUS_TCB = [
    sys.executable,
    "-P",
    "-c",
    f"import sys; sys.path.append({os.path.dirname(os.path.dirname(__file__))!r});"
    "from support.front_ends import run_treacherous; run_treacherous()",
]
