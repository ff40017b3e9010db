//! A conducting ground plane, as the body's mirror image: tangential currents are odd, and normal ones even.

use super::network::{Coupling, NONE, Network, Portion, Unknown, edges_at};
use super::{Body, Ground, Region};
use crate::grid::{axes, flat_index, point_at, points};
use crate::machine::Ranks;

impl Network {
    /// The network of the body and its image together, on `region`, which is this one's with the image.
    pub(super) fn with_image(self, region: Region) -> Self {
        let Some(Ground { axis: up, .. }) = region.ground else { return self };
        let (half, nodes, last) = (self.region.grid.nodes(), region.grid.nodes(), region.grid.shape[up]);
        let mut both = Self {
            region,
            unknowns: Vec::new(),
            voxels: Vec::new(),
            surface: Vec::new(),
            couplings: Vec::new(),
            portions: Vec::new(),
            starts: vec![0],
            is_blocky: self.is_blocky,
        };
        // The place in the body's own box of what spans `length` layers from a site, and whether that is its image.
        let source = |site: [usize; 3], length: usize| {
            let is_image = 2 * site[up] + length < last;
            let layer = (if is_image { last - length - site[up] } else { site[up] }).checked_sub(region.image)?;
            Some((axes(|a| if a == up { layer } else { site[a] }), is_image))
        };
        let content = |voxel| source(voxel, 1).map(|(own, _)| self.voxels[flat_index(self.region.grid.shape, own)]);
        both.voxels.extend(points(region.grid.shape).map(|voxel| content(voxel).unwrap_or_default()));
        // The new number of each unknown, and that of its image.
        let mut numbers = vec![[0; 2]; self.unknowns.len()];
        for (index, node) in points(nodes).enumerate() {
            let weight = source(node, 0).map_or(0.0, |(own, _)| self.surface[flat_index(half, own)]);
            both.surface.push(if 2 * node[up] == last { 0.0 } else { weight });
            for axis in 0..3 {
                if let Some((own, is_image)) = source(node, usize::from(axis == up)) {
                    let (edge, side) = (self.edge(own, axis), usize::from(is_image));
                    for unknown in self.unknowns_on(edge) {
                        numbers[unknown][side] = both.unknowns.len() as u32;
                        both.unknowns.push(Unknown { node: index as u32, ..self.unknowns[unknown] });
                    }
                    let swap = side * ((up + 3 - axis) % 3);
                    both.portions.extend(self.portions(edge).iter().map(|portion| Portion {
                        unknown: numbers.get(portion.unknown as usize).map_or(NONE, |numbers| numbers[side]),
                        shares: std::array::from_fn(|quarter| portion.shares[quarter ^ swap]),
                        ..*portion
                    }));
                }
                both.starts.push(both.portions.len() as u32);
            }
        }
        // Across a gap, body and image each have a charge on the plane, with a term of its own.
        let on_plane = (0..self.surface.len()).filter(|node| 2 * (point_at(half, *node)[up] + region.image) == last);
        let gaps = on_plane.filter(|node| self.surface[*node] > 0.0).map(|node| {
            let entries =
                edges_at(half, node).flat_map(|(edge, _)| self.unknowns_on(edge)).map(|own| (own as u32, 1.0));
            Coupling { node, shift: self.surface[node], level: 0.0, entries: entries.collect() }
        });
        for coupling in self.couplings.iter().cloned().chain(gaps) {
            for side in 0..2 {
                let mut node = point_at(half, coupling.node);
                node[up] = [node[up] + region.image, last - region.image - node[up]][side];
                let entries = coupling.entries.iter().map(|(unknown, value)| {
                    let is_odd = side == 1 && usize::from(self.unknowns[*unknown as usize].axis) != up;
                    (numbers[*unknown as usize][side], if is_odd { -value } else { *value })
                });
                both.couplings.push(Coupling { node: flat_index(nodes, node), entries: entries.collect(), ..coupling });
            }
        }
        both
    }
}

impl Body {
    /// Adds to an incident field its reflection from the ground plane, if there is one.
    pub(crate) fn reflect(&self, field: &mut [f64], ranks: &Ranks) {
        let Some(Ground { axis: up, .. }) = self.region.ground else { return };
        for axis in 0..3 {
            let (last, sign) =
                (self.region.grid.shape[up] - usize::from(axis == up), if axis == up { 1.0 } else { -1.0 });
            if up == 2 && ranks.count() > 1 {
                self.reflect_layers(&mut field[axis * self.lattice.len..], last, sign, ranks);
                continue;
            }
            let layers = self.lattice.layers();
            let shape = [self.lattice.shape[0], self.lattice.shape[1], layers.len()];
            for [x, y, z] in points(axes(|a| if a == up { last.div_ceil(2) } else { shape[a] })) {
                let site = [x, y, layers.start + z];
                let image = self.slot(site, axis);
                let own = image + (last - 2 * site[up]) * self.lattice.stride[up];
                field[own] += sign * field[image];
                field[image] = sign * field[own];
            }
        }
    }

    /// Adds `sign` times layer `last − z` of a channel to each layer `z`, where ranks lie between the two.
    fn reflect_layers(&self, channel: &mut [f64], last: usize, sign: f64, ranks: &Ranks) {
        let (lattice, len) = (self.lattice, self.lattice.stride[2]);
        let layers: Vec<usize> = lattice.layers().filter(|z| *z <= last && 2 * z != last).collect();
        let mut images = vec![0.0; layers.len() * len];
        let sends = layers.iter().map(|z| (lattice.owner(last - z), &channel[lattice.span_of(*z..z + 1)]));
        ranks.exchange(sends, layers.iter().map(|z| lattice.owner(last - z)).zip(images.chunks_mut(len)).rev());
        for (z, image) in layers.into_iter().zip(images.chunks(len)) {
            channel[lattice.span_of(z..z + 1)].iter_mut().zip(image).for_each(|(own, image)| *own += sign * image);
        }
    }
}
