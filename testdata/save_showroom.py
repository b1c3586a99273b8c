"""Save the textured scenes of showroom/ with Blender itself. Needs `pip install bpy==5.0.1`.

Usage: python save_showroom.py OUT_DIR
"""

import math
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import bpy
from mathutils import Vector, noise

Color = tuple[float, float, float, float]
Pattern = Callable[[float, float], Color]


def bricks(u: float, v: float) -> Color:
    row = int(v * 8)
    along = u * 4 + row % 2 / 2
    if v * 8 % 1 < 0.13 or along % 1 < 0.07:
        return (0.85, 0.82, 0.75, 1)
    shade = 1 + 0.15 * noise.cell(Vector((int(along) % 4, row, 0)))
    return (0.72 * shade, 0.36 * shade, 0.26 * shade, 1)


def planks(u: float, v: float) -> Color:
    if u * 6 % 1 < 0.07:
        return (0.3, 0.19, 0.1, 1)
    shade = 1 + 0.12 * noise.cell(Vector((int(u * 6), 0, 0))) + 0.12 * noise.noise(Vector((u * 60, v * 3, 0)))
    return (0.72 * shade, 0.5 * shade, 0.28 * shade, 1)


def fir(u: float, v: float) -> Color:
    """Five tiers of branches over a trunk, and nothing around them."""
    from_trunk = abs(u - 0.5)
    up_tier = (v - 0.14) / 0.86 * 5 % 1
    if v > 0.14 and from_trunk < (1 - v) * 0.56 * (1 - 0.4 * up_tier):
        shade = 1.15 - 0.4 * up_tier + 0.25 * noise.noise(Vector((u * 30, v * 30, 0)))
        return (0.2 * shade, 0.52 * shade, 0.26 * shade, 1)
    if v <= 0.15 and from_trunk < 0.035:
        return (0.42, 0.28, 0.16, 1)
    return (0.2, 0.45, 0.25, 0)


def world(u: float, v: float) -> Color:
    around = u * math.tau
    ring = math.sin(v * math.pi)
    point = Vector((math.cos(around) * ring, math.sin(around) * ring, math.cos(v * math.pi)))
    height = noise.fractal(point * 1.6, 1, 2, 5)
    if abs(point.z) + height * 0.15 > 0.92:
        return (0.95, 0.97, 1, 1)
    if height < 0.05:
        return (0.14, 0.38, 0.72, 1) if height < -0.06 else (0.25, 0.58, 0.82, 1)
    return (0.35, 0.62, 0.28, 1) if height < 0.35 else (0.72, 0.66, 0.42, 1)


def stripes(_: float, v: float) -> Color:
    return (0.85, 0.2, 0.16, 1) if int(v * 5) % 2 == 0 else (0.96, 0.95, 0.9, 1)


def paint(name: str, side: int, pattern: Pattern) -> bpy.types.Image:
    image = bpy.data.images.new(name, side, side, alpha=True)
    places = [(index + 0.5) / side for index in range(side)]
    image.pixels = [channel for v in places for u in places for channel in pattern(u, v)]
    image.save(filepath=f"textures/{name}.png", quality=100)
    image.source = "FILE"
    image.filepath = f"//textures/{name}.png"
    return image


def dress(look: Color | bpy.types.Image, smooth: bool = True) -> bpy.types.Object:
    """Gives the newest object a material."""
    material = bpy.data.materials.new("Paint")
    tree = material.node_tree
    base_color = tree.nodes["Principled BSDF"].inputs["Base Color"]
    if isinstance(look, tuple):
        base_color.default_value = look
    else:
        texture = tree.nodes.new("ShaderNodeTexImage")
        texture.image = look
        tree.links.new(texture.outputs["Color"], base_color)
    newest = bpy.context.object
    newest.data.materials.append(material)
    if smooth:
        bpy.ops.object.shade_smooth_by_angle()
    return newest


def lathe(outline: list[tuple[float, float]], look: Color | bpy.types.Image, repeats: int = 1) -> bpy.types.Object:
    """Turns an outline of radii and heights about the z axis."""
    steps = 32
    bpy.ops.mesh.primitive_grid_add(x_subdivisions=steps, y_subdivisions=len(outline) - 1)
    mesh = bpy.context.object.data
    for vertex in mesh.vertices:
        row, step = divmod(vertex.index, steps + 1)
        radius, height = outline[row]
        angle = (step / steps + 0.25) * math.tau
        vertex.co = (radius * math.cos(angle), radius * math.sin(angle), height)
    for corner in mesh.uv_layers[0].uv:
        corner.vector.x *= repeats
    return dress(look)


def globe() -> None:
    brass = (0.75, 0.5, 0.12, 1)
    bpy.ops.mesh.primitive_uv_sphere_add(segments=64, ring_count=32, location=(0, 0, 1.7), rotation=(0, 0.4, 0))
    dress(paint("world", 512, world))
    bpy.ops.mesh.primitive_torus_add(
        major_radius=1.12, minor_radius=0.04, location=(0, 0, 1.7), rotation=(math.pi / 2, 0, 0)
    )
    dress(brass)
    lathe([(0.7, 0), (0.7, 0.08), (0.3, 0.16), (0.1, 0.3), (0.07, 0.58)], brass)


def lighthouse() -> None:
    iron = (0.04, 0.05, 0.07, 1)
    lathe([(1, 0), (0.6, 4)], paint("stripes", 80, stripes))
    lathe([(0.6, 3.85), (0.95, 4), (0.95, 4.1), (0, 4.1)], iron)
    lathe([(0.5, 4.1), (0.5, 4.8)], (1, 0.75, 0.2, 1))
    lathe([(0.72, 4.8), (0, 5.4)], (0.6, 0.04, 0.03, 1))
    bpy.ops.mesh.primitive_ico_sphere_add(subdivisions=3, location=(0, 0, -0.3), scale=(2, 2, 0.6))
    for vertex in dress((0.25, 0.26, 0.28, 1), smooth=False).data.vertices:
        vertex.co += noise.noise_vector(vertex.co * 2) * 0.25


def barrel() -> None:
    def radius(height: float) -> float:
        return 0.8 - 0.17 * height * height

    heights = [step / 5 - 1 for step in range(11)]
    wood = paint("planks", 128, planks)
    lathe([(radius(height), height) for height in heights], wood, repeats=3)
    bpy.ops.mesh.primitive_circle_add(radius=radius(0.93), fill_type="NGON", location=(0, 0, 0.93))
    dress(wood)
    for low in (-0.9, -0.4, 0.28, 0.78):
        lathe([(radius(height) + 0.015, height) for height in (low, low + 0.12)], (0.07, 0.07, 0.08, 1))


def main(out: Path) -> None:
    # Blender stores the folder that it saves in and the user's home, so both are ones that say nothing.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["HOME"] = "/"
        for build in (globe, lighthouse, barrel):
            bpy.ops.wm.read_factory_settings(use_empty=True)
            build()
            path = str(Path(f"{build.__name__}.blend").resolve())
            bpy.ops.wm.save_as_mainfile(filepath=path, compress=True, relative_remap=False)
        # These are for the text objects.
        paint("bricks", 128, bricks)
        paint("fir", 256, fir)
        shutil.copytree(folder, out, dirs_exist_ok=True, copy_function=shutil.copyfile)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
