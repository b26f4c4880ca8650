"""A `[glsl| |]` block takes its type from its attributes, uniforms and varyings."""

from __future__ import annotations

import re
from typing import Final

from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.types import Con, Scheme, Type, Var, applied, sorted_row
from typecheck_build.languages.elm.builtins import FLOAT, INT

_ALGEBRA: Final = "elm-explorations/linear-algebra"
_WEBGL: Final = "elm-explorations/webgl"
_SHADER: Final = Con("Shader", "WebGL", _WEBGL, constructor_kind(3))
_TYPES: Final[dict[str, Type]] = {
    "int": INT,
    "float": FLOAT,
    "vec2": Con("Vec2", "Math.Vector2", _ALGEBRA),
    "vec3": Con("Vec3", "Math.Vector3", _ALGEBRA),
    "vec4": Con("Vec4", "Math.Vector4", _ALGEBRA),
    "mat4": Con("Mat4", "Math.Matrix4", _ALGEBRA),
    "sampler2D": Con("Texture", "WebGL.Texture", _WEBGL),
}
_COMMENT: Final = re.compile(r"//[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_INPUT: Final = re.compile(
    r"\b(attribute|uniform|varying)\s+(?:(?:lowp|mediump|highp)\s+)?(\w+)\s+(\w+)\s*(?:\[[^;,]*)?;"
)


def shader_scheme(block: str, start: int) -> Scheme:
    inputs: dict[str, dict[str, Type]] = {"attribute": {}, "uniform": {}, "varying": {}}
    for role, type_name, name in _INPUT.findall(_COMMENT.sub(" ", block)):
        if type_name in _TYPES:
            inputs[role].setdefault(name, _TYPES[type_name])
    attributes, uniforms = Var("attributes"), Var("uniforms")
    arguments: list[Type] = [
        sorted_row(inputs["attribute"], attributes) if inputs["attribute"] else attributes,
        sorted_row(inputs["uniform"], uniforms) if inputs["uniform"] else uniforms,
        sorted_row(inputs["varying"]),
    ]
    return Scheme([attributes, uniforms], applied(_SHADER, arguments))
