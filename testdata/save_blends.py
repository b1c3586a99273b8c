"""Save the .blend files of this folder with Blender itself. Needs `pip install bpy==5.0.1`.

Usage: python save_blends.py OUT_DIR
"""

import os
import shutil
import sys
import tempfile
from pathlib import Path

import bpy

PACKED_PIXELS = [1.0, 0.5, 0.0, 1.0] * 4


def save(name: str) -> None:
    Path(name).parent.mkdir(exist_ok=True)
    bpy.context.preferences.filepaths.save_version = 0
    bpy.ops.wm.save_as_mainfile(filepath=str(Path(name).resolve()), compress=True, relative_remap=False)


def default_scene() -> None:
    """The scene, the same after opening and saving it, and the same with the cube moved."""
    bpy.ops.wm.read_factory_settings()
    # The factory material remembers where Blender is installed, so a new one takes its place.
    material = bpy.data.materials["Material"]
    material.user_remap(bpy.data.materials.new("Paint"))
    bpy.data.batch_remove([other for other in bpy.data.materials if other.name != "Paint"])
    save("scene.blend")
    bpy.ops.wm.open_mainfile(filepath="scene.blend")
    save("edits/resaved.blend")
    bpy.ops.wm.open_mainfile(filepath="scene.blend")
    bpy.data.objects["Cube"].location.x = 2.5
    save("edits/moved.blend")


def library() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    bpy.ops.mesh.primitive_cone_add()
    bpy.context.object.data.name = "Hat"
    save("props.blend")


def external_image(name: str, path: str) -> None:
    image = bpy.data.images.new(name, 1, 1)
    image.source, image.filepath, image.use_fake_user = "FILE", path, True


def shot() -> None:
    """Links from the library, lacks a texture, packs another, and runs code on load."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    save("shot.blend")
    with bpy.data.libraries.load("//props.blend", link=True, relative=True) as (_, linked):
        linked.meshes = ["Hat"]
    hat = bpy.data.objects.new("Hat", linked.meshes[0])
    bpy.context.scene.collection.objects.link(hat)
    hat.driver_add("location", 0).driver.expression = "frame / 10"

    external_image("felt", "//textures/felt.png")
    packed = bpy.data.images.new("badge", 2, 2)
    packed.pixels, packed.use_fake_user = PACKED_PIXELS, True
    packed.pack()

    text = bpy.data.texts.new("setup.py")
    text.write("import os\nprint(os.getcwd())")
    text.use_module = True
    save("shot.blend")


def main(out: Path) -> None:
    # Blender stores the folder that it saves in and the user's home, so both are ones that say nothing.
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["HOME"] = "/"
        default_scene()
        library()
        shot()
        shutil.copytree(folder, out, dirs_exist_ok=True, copy_function=shutil.copyfile)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
