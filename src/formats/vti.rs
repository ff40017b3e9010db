//! VTK's XML image data, with a cell for each voxel.

use std::io::{self, Write};

use base64::engine::general_purpose::STANDARD;
use base64::write::EncoderWriter;

use crate::Result;
use crate::grid::Grid;

/// `arrays` yields each name with its values, x fastest, so that only one is in memory at a time. The labelled
/// number, such as the time, belongs to the whole.
pub(crate) fn write(
    out: &mut dyn Write,
    grid: &Grid,
    (label, number): (&str, f64),
    arrays: impl Iterator<Item = Result<(String, Vec<f64>)>>,
) -> io::Result<()> {
    let [origin, spacing] = [grid.origin, grid.voxel].map(|[x, y, z]| format!("{x:e} {y:e} {z:e}"));
    let extent = grid.shape.map(|count| format!("0 {count}")).join(" ");
    writeln!(
        out,
        r#"<?xml version="1.0"?>
<VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
<ImageData WholeExtent="{extent}" Origin="{origin}" Spacing="{spacing}">
<FieldData>
<DataArray type="Float64" Name="{label}" NumberOfTuples="1" format="ascii">{number:e}</DataArray>
</FieldData>
<Piece Extent="{extent}">
<CellData>"#
    )?;
    for array in arrays {
        let (name, values) = array.map_err(io::Error::other)?;
        let components = values.len() / grid.count();
        writeln!(out, r#"<DataArray type="Float64" Name="{name}" NumberOfComponents="{components}" format="binary">"#)?;
        let mut encoder = EncoderWriter::new(&mut *out, &STANDARD);
        encoder.write_all(&(8 * values.len() as u64).to_le_bytes())?;
        for chunk in values.chunks(3 << 10) {
            encoder.write_all(chunk.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().as_flattened())?;
        }
        writeln!(encoder.finish()?, "\n</DataArray>")?;
    }
    writeln!(out, "</CellData>\n</Piece>\n</ImageData>\n</VTKFile>")
}
