"""Render the deformed, stress-coloured sleeve, with no display."""

from pathlib import Path

import numpy as np
import pyvista
from PIL import Image

from hydrospindle.postprocess.report.figures import STRESS_COLOURS


def render_sleeve(field: Path, magnification: float, picture: Path) -> None:
    """Write a PNG of the whole sleeve, and of its nose end over its undeformed outline.

    The colours run from zero to the peak stress; the report draws their scale.
    """
    ring = pyvista.read(field)
    peak = float(ring["von_mises"].max())
    free = ring.extract_surface(nonlinear_subdivision=1, algorithm="dataset_surface")
    drawn = free.warp_by_vector("displacement", factor=magnification)
    edges = drawn.extract_feature_edges(45, non_manifold_edges=False, manifold_edges=False)
    nose = free.bounds.z_max
    outline = free.slice("z", origin=(0, 0, nose - 1e-4 * free.length))
    outline.translate((0, 0, 0.02 * free.length), inplace=True)

    plotter = pyvista.Plotter(
        off_screen=True, shape=(1, 2), col_weights=[1.3, 1], window_size=[3000, 1350], border=False
    )
    plotter.set_background("white")
    # This draws the edges in front of the faces that they lie in.
    pyvista.DataSetMapper.SetResolveCoincidentTopologyToPolygonOffset()
    for column in (0, 1):
        plotter.subplot(0, column)
        plotter.add_mesh(
            drawn.copy(),
            scalars="von_mises",
            clim=(0, peak),
            cmap=STRESS_COLOURS,
            show_scalar_bar=False,
            ambient=0.4,
            diffuse=0.7,
            smooth_shading=True,
            split_sharp_edges=True,
        )
        plotter.add_mesh(edges, color="#30343a", line_width=2.5)
        plotter.enable_parallel_projection()
    plotter.add_mesh(outline, color="#1f5fa8", line_width=3)
    plotter.view_vector((0, 0, 1), viewup=(0, 1, 0))
    plotter.camera.parallel_scale = 1.04 * np.hypot(*free.points[:, :2].T).max()
    plotter.subplot(0, 0)
    plotter.view_vector((-1.0, 0.55, 0.95), viewup=(0, 1, 0))
    plotter.camera.parallel_scale = 0.40 * free.length
    # The picture is drawn large and then shrunk, which smooths the edges on any OpenGL.
    Image.fromarray(plotter.screenshot()).reduce(2).save(picture)
    plotter.close()
