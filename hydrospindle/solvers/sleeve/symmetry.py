"""Split a ring of equal, mirrored cells into independent problems on one cell.

Each irreducible representation of the ring's dihedral group is one problem: a harmonic around
the ring. One of dimension two couples two copies of the cell along its planes of symmetry.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from hydrospindle.model.arrays import Floats
from hydrospindle.model.solid import SolidMesh, cell_maps, rotation


@dataclass(frozen=True)
class RingHarmonic:
    """One circumferential harmonic: an irreducible representation of the ring's symmetry.

    Attributes:
        matrices: This is the representation's matrix for each copy of the meshed body.
        maps: These rotations and reflections take the meshed body to each copy.
    """

    matrices: Floats
    maps: Floats

    @property
    def dimension(self) -> int:
        """The number of copies of the mesh that this harmonic's problem has."""
        return self.matrices.shape[1]

    def basis(self, nodes: Floats) -> sparse.csr_array:
        """Return in columns the displacements that are continuous across the symmetry planes."""
        size, count = 3 * self.dimension, len(nodes)
        unknowns = np.arange(size * count).reshape(-1, count, 3).transpose(1, 0, 2)
        free, blocks = np.ones(count, dtype=bool), []
        for mirror in (-1, 1) if len(self.maps) > 1 else ():
            on_plane = np.abs(nodes @ self.maps[mirror] - nodes).max(axis=1) < 1e-6 * nodes.max()
            values, vectors = np.linalg.eigh(np.kron(self.matrices[mirror], self.maps[mirror]))
            blocks.append((on_plane, vectors[:, values > 0]))
            free &= ~on_plane
        blocks.append((free, np.eye(size)))
        parts = [sparse.kron(sparse.eye_array(on.sum()), sparse.coo_array(v)) for on, v in blocks]
        basis = sparse.block_diag(parts, format="csr")
        basis.eliminate_zeros()
        return basis[np.argsort(np.concatenate([unknowns[on].ravel() for on, _ in blocks]))]

    def rigid_motions(self, nodes: Floats, mass: sparse.csr_array) -> Floats:
        """Return this harmonic's rigid-body motions, orthonormal under the mass matrix."""
        found = np.zeros((self.dimension, len(nodes), 3, self.dimension, 6))
        scaled = nodes / np.abs(nodes).max()
        for matrix, to_copy in zip(self.matrices, self.maps, strict=True):
            turns = [np.cross(axis, scaled) for axis in to_copy * linalg.det(to_copy)]
            motions = np.stack([*(np.broadcast_to(a, nodes.shape) for a in to_copy), *turns], -1)
            found += np.einsum("ik,nam->knaim", matrix, motions) / len(self.maps)
        motions = found.reshape(mass.shape[0], -1)
        sizes, directions = np.linalg.eigh(motions.T @ (mass @ motions))
        kept = sizes > 1e-10 * mass.sum()
        return motions @ (directions[:, kept] / np.sqrt(sizes[kept]))

    def spread(self, response: Floats) -> Floats:
        """Return this harmonic's part of the ring's response.

        Its own `response` has the axes (copy, output, copy, load).
        """
        weights = np.einsum("gik,hil->ghkl", self.matrices, self.matrices)
        weights *= self.dimension / len(self.maps)
        return np.einsum("ghkl,kilj->gihj", weights, response, optimize=True)


def harmonics(solid: SolidMesh, pads: int) -> list[RingHarmonic]:
    """Return all harmonics, the even one first. A whole ring without symmetry has only that."""
    if solid.is_whole:
        return [RingHarmonic(np.ones((1, 1, 1)), np.eye(3)[None])]
    cells = np.arange(2 * pads)
    turns, mirrored = (cells + 1) // 2, np.where(cells % 2, -1.0, 1.0)
    scalars: list[Floats] = [np.ones(len(cells)), mirrored]
    if pads % 2 == 0:
        scalars += [np.cos(np.pi * turns), np.cos(np.pi * turns) * mirrored]
    found: list[Floats] = [each[:, None, None] for each in scalars]
    for order in range(1, (pads + 1) // 2):
        turned = np.array([rotation(2 * np.pi * order * turn / pads)[:2, :2] for turn in turns])
        turned[:, :, 1] *= mirrored[:, None]
        found.append(turned)
    return [RingHarmonic(matrices, cell_maps(pads)) for matrices in found]
