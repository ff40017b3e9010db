//! Wavefront OBJ meshes. Only vertices and faces count: groups and materials do not make bodies.

use earcut::Earcut;

use super::bodies::{MOST_TRIANGLES, Triangles, afford};
use super::words;
use crate::error::{Result, error, require};
use crate::grid::{axes, cross, difference};

const MOST_CORNERS: usize = 10_000;
/// A bound on the squared corner counts of all faces, to which the time to cut them up may grow.
const MOST_WORK: usize = 1_000_000_000;

pub(super) fn parse(name: &str, bytes: &[u8]) -> Result<Triangles> {
    let text = words::decode(name, bytes)?;
    let (mut mesh, mut statement) = (Triangles::default(), String::new());
    // Each face's line and number of corners, and the corners of all.
    let (mut faces, mut corners, mut work) = (Vec::new(), Vec::new(), 0);
    for (line, content) in (1..).zip(text.lines().chain([""])) {
        let content = content.split('#').next().unwrap_or_default().trim_end();
        statement.extend([content.trim_end_matches('\\'), " "]);
        let mut words = statement.split_whitespace();
        match words.next() {
            // A folder's name may end with a backslash too.
            Some("v" | "V" | "f" | "F") if content.ends_with('\\') => continue,
            Some("v" | "V") => mesh.vertices.push(words::point(name, line, &mut words)?),
            Some("f" | "F") => {
                let before = corners.len();
                for word in words.take(MOST_CORNERS + 1) {
                    let index = word.split('/').next().and_then(|index| index.parse::<i32>().ok()).map(i64::from);
                    let index =
                        index.map(|index| if index < 0 { index + mesh.vertices.len() as i64 } else { index - 1 });
                    corners.push(index.and_then(|index| u32::try_from(index).ok()).ok_or_else(|| {
                        error!(
                            Format,
                            "{name}, line {line}: {} is no vertex; they count from 1, or back from -1",
                            words::excerpt(word)
                        )
                    })?);
                }
                let count = corners.len() - before;
                require!(
                    (3..=MOST_CORNERS).contains(&count),
                    Format: "{name}, line {line}: a face needs 3 to {MOST_CORNERS} corners"
                );
                faces.push((line, count));
                work += count * count;
                require!(
                    corners.len() - 2 * faces.len() <= MOST_TRIANGLES && work <= MOST_WORK,
                    Format: "{name} has too many faces, or too many corners to each; export at most {MOST_TRIANGLES} triangles"
                );
            }
            Some("surf") => {
                return Err(error!(Format, "{name}, line {line}: free-form surfaces are not read; export polygons"));
            }
            _ => {}
        }
        statement.clear();
    }
    require!(!faces.is_empty(), Format: "{name} has no faces, which are lines that begin with \"f\"; export a surface");
    afford(name, 12.0 * corners.len() as f64)?;
    let (mut rest, count) = (&corners[..], mesh.vertices.len());
    for (line, size) in faces {
        let face = rest.split_off(..size).expect("every face's corners were kept");
        let last = face.iter().max().map_or(0, |last| *last as usize + 1);
        require!(last <= count, Format: "{name}, line {line}: the face has the vertex {last}, but there are {count}");
        cut_up(face, &mut mesh);
    }
    Ok(mesh)
}

/// Adds a polygon, which may be concave, as triangles that are wound as it is.
fn cut_up(face: &[u32], mesh: &mut Triangles) {
    if let [a, b, c] = *face {
        return mesh.corners.push([a, b, c]);
    }
    let at = |corner: usize| difference(mesh.vertices[face[corner] as usize], mesh.vertices[face[0] as usize]);
    let normal = (2..face.len()).map(|i| cross(at(i - 1), at(i))).fold([0.0; 3], |p, q| axes(|a| p[a] + q[a]));
    let axis = (0..3).max_by(|a, b| normal[*a].abs().total_cmp(&normal[*b].abs())).unwrap_or(0);
    let mut cuts: Vec<usize> = Vec::new();
    if normal.iter().all(|x| x.abs() < 1e100) {
        Earcut::new().earcut((0..face.len()).map(|i| [at(i)[(axis + 1) % 3], at(i)[(axis + 2) % 3]]), &[], &mut cuts);
    }
    // Corners on a straight side may have been dropped, which leaves slits of no area.
    for &[a, b, c] in cuts.as_chunks().0 {
        let own = cross(difference(at(b), at(a)), difference(at(c), at(a)));
        mesh.corners.push((if own[axis] * normal[axis] < 0.0 { [a, c, b] } else { [a, b, c] }).map(|i| face[i]));
    }
}
