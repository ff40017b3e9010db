//! Field maps at no voxel size.

use super::solve::{Model, Response, Task};
use super::spectra::Aligned;
use super::{MapRequest, Study};
use crate::Result;
use crate::fields::{Currents, FieldMap, Samples};
use crate::flags::StudyFlags;
use crate::grid::Grid;

impl Study {
    /// The memory that its maps add to a grid's own.
    pub(super) fn map_bytes(&self, grid: &Grid) -> f64 {
        let own = self.device.native_grid().unwrap_or(*grid).count() as f64;
        let points = self.maps.iter().map(|map| map.places.count().unwrap_or(own));
        points.reduce(|sum, count| sum + count).map_or(0.0, |points| Currents::bytes(grid, points))
    }
}

impl Aligned<'_> {
    pub(super) fn map(&self, request: &MapRequest, task: &Task) -> Result<FieldMap> {
        let (device, source, count) = (&self.study.device, &self.study.sources[request.source], self.models.len());
        let own = self.survey.outline.native.unwrap_or(self.models[count - 1].network.region.grid);
        let sites = request.places.sites(&own)?;
        let currents = |(model, response): &(&'_ Model, Response)| {
            task.proceed()?;
            let polarisation = model.polarisation(response);
            let currents = Currents::new(device, &model.network, request.frequency.into(), &polarisation)?;
            currents.sample(&model.incident_field(source, request.frequency), &sites, &task.workers)
        };
        let all: Vec<Samples> =
            self.responses(source, request.frequency)?.iter().map(currents).collect::<Result<_>>()?;
        let estimate = |weights: &[f64]| Samples::combine(&weights.iter().copied().zip(&all).collect::<Vec<_>>());
        let best = estimate(&self.rule.best);
        let error = self.rule.error_by(1.0, |weights| best.difference(&estimate(weights)))
            + self.line_error(all.len(), |moved| all[count - 1].difference(&all[moved]));
        Ok(FieldMap::new(device, request.source, request.frequency, sites, best, error, StudyFlags::default()))
    }
}
