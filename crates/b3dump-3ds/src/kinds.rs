//! Every known chunk: its id, its name and how its payload is laid out.

use b3dump_core::Field;
use b3dump_core::scalar::{F32, I16, I32, U16, U32, Vec3};

use crate::layout::{FixedType, Kind, Part};
use crate::records::*;
use crate::track::KeyValue;

/// One `T`, which is the value of the chunk itself.
const fn value<T: Field + 'static>() -> Part {
    Part::Value("", FixedType::of::<T>())
}

/// A record whose fields are shown as the chunk's own.
const fn fields<T: Field + 'static>() -> Part {
    Part::Fields(FixedType::of::<T>())
}

/// A 16-bit count, then that many of `T`.
const fn counted<T: Field + 'static>(name: &'static str) -> Part {
    Part::Counted(name, FixedType::of::<T>())
}

const FLOAT: Part = value::<F32>();
const SHORT: Part = value::<I16>();
const POINT: Part = value::<Vec3>();
const RGB: Part = value::<[u8; 3]>();
const TEXT: Part = Part::Text("");
const FLOAT_TRACK: Part = Part::Track(KeyValue::Float);
const POINT_TRACK: Part = Part::Track(KeyValue::Point);
const ROTATION_TRACK: Part = Part::Track(KeyValue::Rotation);
const NAME_TRACK: Part = Part::Track(KeyValue::Name);

/// The bump amount as Blender writes it: a parent around a percentage chunk.
pub(crate) const WRAPPED_BUMP_AMOUNT: Kind = Kind::new("bump_amount", &[]).parent();

/// Turns lines of `id => name[parts of the payload].modifier()` into the function `kind`.
///
/// The modifiers are methods of [`Kind`].
macro_rules! kinds {
    ($($id:pat => $name:ident $parts:tt $(.$modifier:ident($($argument:expr)?))*,)*) => {
        /// What is known about chunks with this id.
        pub(crate) fn kind(id: u16) -> Option<&'static Kind> {
            match id {
                $($id => Some(const {
                    &Kind::new(stringify!($name), const { &$parts })
                        $(.$modifier($($argument)?))*
                }),)*
                _ => None,
            }
        }
    };
}

kinds! {
    // Versions, and values that many kinds of chunk hold
    0x0001 => undocumented[value::<U32>()].lenient(),
    0x0002 => file_version[value::<U32>()].lenient(),
    0x0010 => colour[POINT],
    0x0011 => colour[RGB],
    0x0012 => linear_colour[RGB],
    0x0013 => linear_colour[POINT],
    0x0030 => percentage[SHORT],
    0x0031 => percentage[FLOAT],
    0x0100 => master_scale[FLOAT],

    // Background, shadows and atmosphere
    0x1100 => background_bitmap[TEXT].lenient(),
    0x1101 => use_bitmap[],
    0x1200 => solid_background[].parent(),
    0x1201 => use_solid[],
    0x1300 => gradient_background[fields::<Gradient>()].parent(),
    0x1301 => use_gradient[],
    0x1400 => shadow_low_bias[FLOAT].lenient(),
    0x1410 => shadow_high_bias[FLOAT].lenient(),
    0x1420 => shadow_map_size[SHORT].lenient(),
    0x1430 => shadow_samples[SHORT].lenient(),
    0x1440 => shadow_range[SHORT].lenient(),
    0x1450 => shadow_filter[FLOAT].lenient(),
    0x1460 => shadow_ray_bias[FLOAT].lenient(),
    0x1500 => construction_plane[POINT].lenient(),
    0x2100 => ambient_light[].parent(),
    0x2200 => fog[fields::<Fog>()].parent(),
    0x2201 => use_fog[],
    0x2210 => affect_background[],
    0x2300 => distance_cue[fields::<DistanceCue>()].parent(),
    0x2301 => use_distance_cue[],
    0x2302 => layer_fog[fields::<LayerFog>()].parent(),
    0x2303 => use_layer_fog[],
    0x2310 => affect_background[],

    // A project's 2D Shaper and 3D Lofter
    0x2D2D => shaper[Part::Opaque],
    0x2D3D => lofter[Part::Opaque],

    // The default view
    0x3000 => default_view[].parent(),
    0x3010 => top_view[fields::<View>()].lenient(),
    0x3020 => bottom_view[fields::<View>()].lenient(),
    0x3030 => left_view[fields::<View>()].lenient(),
    0x3040 => right_view[fields::<View>()].lenient(),
    0x3050 => front_view[fields::<View>()].lenient(),
    0x3060 => back_view[fields::<View>()].lenient(),
    0x3070 => user_view[fields::<UserView>()].lenient(),
    0x3080 => camera_view[TEXT].lenient(),

    // The editor's data, and the root of a material library
    0x3D3D => editor_data[].parent(),
    0x3D3E => mesh_version[value::<U32>()].lenient(),
    0x3DAA => root[].parent(),

    // Objects
    0x4000 => named_object[Part::Text("name")].parent(),
    0x4010 => hidden[],
    0x4011 => shown_in_lofter[],
    0x4012 => casts_no_shadow[],
    0x4013 => matte[],
    0x4014 => fast_draw[],
    0x4015 => procedural[Part::Opaque],
    0x4016 => frozen[],
    0x4017 => receives_no_shadow[],

    // Meshes
    0x4100 => triangle_mesh[].parent(),
    0x4110 => vertices[counted::<Vec3>("")],
    0x4111 => vertex_flags[Part::VertexFlags].lenient(),
    0x4120 => faces[counted::<Face>("")].parent(),
    0x4130 => faces_of_one_material[Part::Text("name"), counted::<U16>("face_indices")],
    0x4140 => uvs[counted::<[F32; 2]>("")],
    0x4150 => smoothing_groups[Part::Uncounted(FixedType::of::<U32>())],
    0x4160 => mesh_matrix[fields::<Matrix>()],
    0x4165 => editor_colour[value::<u8>()].lenient(),
    0x4170 => mapping_gizmo[fields::<MappingGizmo>()].lenient(),
    0x4190 => box_map[Part::Text("material"); 6],

    // Lights
    0x4600 => light[fields::<Light>()].parent(),
    0x4610 => spot[fields::<Spot>()].parent(),
    0x4620 => off[],
    0x4625 => attenuate[],
    0x4627 => ray_traced[],
    0x4630 => shadows[],
    0x4641 => local_shadow[fields::<LocalShadow>()].lenient(),
    0x4650 => show_cone[],
    0x4651 => rectangular[],
    0x4652 => overshoot[],
    0x4653 => projector[TEXT],
    0x4654 => exclude[Part::Opaque],
    0x4656 => roll[FLOAT].lenient(),
    0x4657 => aspect[FLOAT].lenient(),
    0x4658 => ray_bias[FLOAT].lenient(),
    0x4659 => inner_range[FLOAT].lenient(),
    0x465A => outer_range[FLOAT].lenient(),
    0x465B => multiplier[FLOAT].lenient(),

    // Cameras
    0x4700 => camera[fields::<Camera>()].parent(),
    0x4710 => show_cone[],
    0x4720 => range[fields::<CameraRange>()].lenient(),

    // The root of a scene
    0x4D4D => root[].parent(),

    // Viewports
    0x7001 => viewport_layout[fields::<ViewportLayout>()].parent().lenient(),
    0x7011 => viewport[fields::<Viewport>()].lenient(),
    0x7012 => viewport[fields::<Viewport>()].lenient(),
    0x7020 => viewport_area[fields::<Area>()].lenient(),

    // An extension of Blender's, in keyframer nodes
    0x80F0 => parent_name[TEXT].lenient(),

    // Materials and their maps
    0xA000 => material_name[TEXT],
    0xA010 => ambient[].parent(),
    0xA020 => diffuse[].parent(),
    0xA030 => specular[].parent(),
    0xA040 => shininess[].parent(),
    0xA041 => shininess_strength[].parent(),
    0xA042 => third_shine[].parent(),
    0xA050 => transparency[].parent(),
    0xA052 => transparency_falloff[].parent(),
    0xA053 => reflection_blur[].parent(),
    0xA080 => self_lit[],
    0xA081 => two_sided[],
    0xA082 => decal[],
    0xA083 => additive[],
    0xA084 => self_illumination[].parent(),
    0xA085 => wire[],
    0xA087 => wire_size[FLOAT].lenient(),
    0xA088 => face_map[],
    0xA08A => falloff_inward[],
    0xA08C => soften[],
    0xA08E => wire_in_units[],
    0xA100 => shading[SHORT].meaning(&SHADING),
    0xA200 => texture_1[].parent(),
    0xA204 => specular_map[].parent(),
    0xA210 => opacity_map[].parent(),
    0xA220 => reflection_map[].parent(),
    0xA230 => bump_map[].parent(),
    0xA240 => use_falloff[],
    0xA250 => use_blur[],
    0xA252 => bump_amount[SHORT].lenient(),
    0xA300 => map_file_name[TEXT],
    0xA310 => automatic_reflection[fields::<AutomaticReflection>()].lenient(),
    0xA320..=0xA338 => procedural_map_data[Part::Opaque],
    0xA33A => texture_2[].parent(),
    0xA33C => shininess_map[].parent(),
    0xA33D => self_illumination_map[].parent(),
    0xA33E => texture_1_mask[].parent(),
    0xA340 => texture_2_mask[].parent(),
    0xA342 => opacity_mask[].parent(),
    0xA344 => bump_mask[].parent(),
    0xA346 => shininess_mask[].parent(),
    0xA348 => specular_mask[].parent(),
    0xA34A => self_illumination_mask[].parent(),
    0xA34C => reflection_mask[].parent(),
    0xA351 => tiling[value::<U16>()].meaning(&TILING),
    0xA353 => blur[FLOAT].lenient(),
    0xA354 => u_scale[FLOAT].lenient(),
    0xA356 => v_scale[FLOAT].lenient(),
    0xA358 => u_offset[FLOAT].lenient(),
    0xA35A => v_offset[FLOAT].lenient(),
    0xA35C => angle[FLOAT].lenient(),
    0xA360 => tint_1[RGB].lenient(),
    0xA362 => tint_2[RGB].lenient(),
    0xA364 => r_tint[RGB].lenient(),
    0xA366 => g_tint[RGB].lenient(),
    0xA368 => b_tint[RGB].lenient(),
    0xAFFF => material[].parent(),

    // The keyframer
    0xB000 => keyframer[].parent(),
    0xB001 => ambient_node[].parent(),
    0xB002 => object_node[].parent(),
    0xB003 => camera_node[].parent(),
    0xB004 => camera_target_node[].parent(),
    0xB005 => omni_light_node[].parent(),
    0xB006 => spot_target_node[].parent(),
    0xB007 => spot_node[].parent(),
    0xB008 => active_segment[fields::<Segment>()].lenient(),
    0xB009 => current_frame[value::<I32>()].lenient(),
    0xB00A => header[
        Part::Value("revision", FixedType::of::<U16>()),
        Part::Text("name"),
        Part::Value("frames", FixedType::of::<U32>()),
    ].lenient(),
    0xB010 => node_header[Part::Text("name"), fields::<NodeLink>()],
    0xB011 => instance_name[TEXT],
    0xB013 => pivot[POINT],
    0xB014 => bounding_box[fields::<BoundingBox>()].lenient(),
    0xB015 => morph_smoothing_angle[FLOAT].lenient(),
    0xB020 => position_track[POINT_TRACK],
    0xB021 => rotation_track[ROTATION_TRACK],
    0xB022 => scale_track[POINT_TRACK],
    0xB023 => fov_track[FLOAT_TRACK],
    0xB024 => roll_track[FLOAT_TRACK],
    0xB025 => colour_track[POINT_TRACK],
    0xB026 => morph_track[NAME_TRACK],
    0xB027 => hotspot_track[FLOAT_TRACK],
    0xB028 => falloff_track[FLOAT_TRACK],
    0xB029 => hide_track[Part::Track(KeyValue::Nothing)],
    0xB030 => node_id[value::<U16>()],

    // The root of a project, and its settings
    0xC23D => root[].parent(),
    0xC010..=0xCB01 | 0xD000 => project_setting[Part::Opaque],
}
