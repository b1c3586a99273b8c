"""A picture by f3d, without a display: f3d_draw.py FILE.glb OUT.png SIDE"""

import sys

import f3d


def draw(source: str, output: str, side: int) -> None:
    engine = f3d.Engine.create(offscreen=True)
    engine.window.size = (side, side)
    engine.scene.add(source)
    engine.window.render_to_image().save(output)


draw(sys.argv[1], sys.argv[2], int(sys.argv[3]))
