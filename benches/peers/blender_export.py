"""Blender's own glTF exporter, with modifiers applied: blender_export.py FILE.blend OUT.glb"""

import sys

import bpy


def export(source: str, output: str) -> None:
    bpy.ops.wm.open_mainfile(filepath=source)
    bpy.ops.export_scene.gltf(filepath=output, export_apply=True, use_visible=True)


export(sys.argv[1], sys.argv[2])
