//! A scenario's shapes.

use std::ffi::c_char;

use super::boundary::*;
use super::constants::*;
use super::dataset::{Dataset, motjvie_dataset};
use super::scenario::motjvie_scenario;
use crate::Shape;
use crate::error::error;

/// Fills a sphere with a material. Every shape covers both arrays and all earlier shapes, and material 0 cuts a
/// hole.
/// cbindgen:ptrs-as-arrays=[[centre;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_sphere(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    radius: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(Shape::Sphere { centre: triple("centre", centre)?, radius }, material)
    })
}

/// Fills an ellipsoid whose axes lie along the grid's.
/// cbindgen:ptrs-as-arrays=[[centre;3], [semi_axes;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_ellipsoid(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    semi_axes: *const f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(
            Shape::Ellipsoid { centre: triple("centre", centre)?, semi_axes: triple("semi_axes", semi_axes)? },
            material,
        )
    })
}

/// Fills a box with these full lengths along the grid's axes.
/// cbindgen:ptrs-as-arrays=[[centre;3], [size;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_box(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    size: *const f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(Shape::Box { centre: triple("centre", centre)?, size: triple("size", size)? }, material)
    })
}

/// Fills a cylinder with this full length along an axis of any direction.
/// cbindgen:ptrs-as-arrays=[[centre;3], [axis;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_cylinder(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    axis: *const f64,
    radius: f64,
    length: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        scenario.add_shape(
            Shape::Cylinder { centre: triple("centre", centre)?, axis: triple("axis", axis)?, radius, length },
            material,
        )
    })
}

/// Fills a cone with this full length, whose ends have these two radii. The axis points from the first end to the
/// second, and one radius may be 0.
/// cbindgen:ptrs-as-arrays=[[centre;3], [axis;3], [radii;2]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_cone(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    axis: *const f64,
    radii: *const f64,
    length: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let (centre, axis) = (triple("centre", centre)?, triple("axis", axis)?);
        scenario.add_shape(Shape::Cone { centre, axis, radii: tuple("radii", radii)?, length }, material)
    })
}

/// Fills a ring around an axis. Its tube has the minor radius, and the middle of the tube lies at the major radius.
/// cbindgen:ptrs-as-arrays=[[centre;3], [axis;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_torus(
    scenario: *mut motjvie_scenario,
    centre: *const f64,
    axis: *const f64,
    major_radius: f64,
    minor_radius: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let (centre, axis) = (triple("centre", centre)?, triple("axis", axis)?);
        scenario.add_shape(Shape::Torus { centre, axis, major_radius, minor_radius }, material)
    })
}

/// Fills a polygon that is extruded along z to this full height, about the plane z = 0. Each of its corners is an x and
/// a y, and its sides may not cross.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_prism(
    scenario: *mut motjvie_scenario,
    corners: *const f64,
    len: usize,
    height: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| scenario.add_prism(entries("corners", corners, len)?, height, material))
}

/// Fills what a surface of triangles encloses. Each vertex is three coordinates, and each triangle names three
/// vertices. Small holes and wrongly wound triangles do no harm, and separate solids are separate bodies.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_add_mesh(
    scenario: *mut motjvie_scenario,
    vertices: *const f64,
    vertices_len: usize,
    triangles: *const i32,
    triangles_len: usize,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| {
        let triangles = entries::<_, 3>("triangles", triangles, triangles_len)?;
        triangles.as_flattened().iter().try_for_each(|vertex| natural("a triangle's vertex", *vertex).map(drop))?;
        scenario.add_mesh(vectors("vertices", vertices, vertices_len)?, bytemuck::cast_slice(triangles), material)
    })
}

/// Fills what the mesh in an STL or OBJ file encloses. Such files have no unit, so `unit` gives their unit in metres.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_load_mesh(
    scenario: *mut motjvie_scenario,
    path: *const c_char,
    unit: f64,
    material: i32,
) -> motjvie_status {
    change(scenario, |scenario| scenario.load_mesh(file_path(path)?, unit, material))
}

/// Turns the shape that was added last, with its copies, about an axis through `pivot`. The angle is in radians and
/// follows the right-hand rule.
/// cbindgen:ptrs-as-arrays=[[axis;3], [pivot;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_rotate_shape(
    scenario: *mut motjvie_scenario,
    axis: *const f64,
    angle: f64,
    pivot: *const f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.rotate_shape(triple("axis", axis)?, angle, triple("pivot", pivot)?))
}

/// Moves the shape that was added last, with its copies.
/// cbindgen:ptrs-as-arrays=[[offset;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_translate_shape(
    scenario: *mut motjvie_scenario,
    offset: *const f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.translate_shape(triple("offset", offset)?))
}

/// Makes a row of `count` out of the shape that was added last, each one `step` from the one before. A second call
/// repeats the row, and a third the layer.
/// cbindgen:ptrs-as-arrays=[[step;3]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_repeat_shape(
    scenario: *mut motjvie_scenario,
    step: *const f64,
    count: i32,
) -> motjvie_status {
    change(scenario, |scenario| scenario.repeat_shape(triple("step", step)?, natural("count", count)?))
}

/// Adds a perfectly conducting plane whose normal is a `MOTJVIE_AXIS_`, at this position along it. The body lies on its
/// positive side.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_set_ground(
    scenario: *mut motjvie_scenario,
    normal: i32,
    position: f64,
) -> motjvie_status {
    change(scenario, |scenario| scenario.set_ground(choice("normal", normal, &[0, 1, 2])?, position))
}

/// The `material` at each of these points, which is 0 outside the bodies, and the `bounds` of all matter as its lowest
/// and highest corner. There are no bounds if there is no matter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn motjvie_scenario_survey(
    scenario: *const motjvie_scenario,
    points: *const f64,
    len: usize,
    out: *mut *mut motjvie_dataset,
) -> motjvie_status {
    create(out, || {
        borrow(scenario, |scenario| {
            let (points, mut data) = (vectors("points", points, len)?, Dataset::default());
            if let Some(odd) = points.iter().find(|point| !point.iter().all(|x| x.abs() <= 1e30)) {
                return Err(error!(InvalidArgument, "a point is {odd:?}; give finite lengths in metres"));
            }
            data.column("material", points, |point| [f64::from(scenario.material_at(*point))]);
            data.column("bounds", scenario.matter_bounds().as_slice().as_flattened(), |corner| *corner);
            Ok(data)
        })
    })
}
