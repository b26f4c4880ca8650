"""A `[glsl| |]` block takes its type from its attributes, uniforms and varyings."""

from __future__ import annotations

from typecheck_build.checker.kinds import constructor_kind
from typecheck_build.checker.types import Con, Scheme, Type, Var, applied, sorted_row
from typecheck_build.hints import Final
from typecheck_build.languages.elm.builtins import FLOAT, INT
from typecheck_build.languages.elm.syntax.glsl import GlslParser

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


def shader_scheme(block: str, start: int) -> Scheme:
    inputs: dict[str, dict[str, Type]] = {"attribute": {}, "uniform": {}, "varying": {}}
    source = block.removeprefix("[glsl|").removesuffix("|]")
    for variable in GlslParser(source, start + len("[glsl|")).shader():
        if variable.qualifier in inputs and variable.type in _TYPES:
            inputs[variable.qualifier].setdefault(variable.name, _TYPES[variable.type])
    attributes, uniforms = Var("attributes"), Var("uniforms")
    arguments: list[Type] = [
        sorted_row(inputs["attribute"], attributes) if inputs["attribute"] else attributes,
        sorted_row(inputs["uniform"], uniforms) if inputs["uniform"] else uniforms,
        sorted_row(inputs["varying"]),
    ]
    return Scheme([attributes, uniforms], applied(_SHADER, arguments))
