//! What is not evaluated yet: modifiers are named, and faces have no material.

pub(super) mod modifiers {
    use crate::scene::{armature, subdivision};
    use crate::scene::{ids::Id, polygons::Polygons};
    pub(in crate::scene) struct Surroundings<'s, 'a> {
        pub(in crate::scene) skeletons: &'s armature::Skeletons,
        pub(in crate::scene) most_levels: u32,
        pub(in crate::scene) world_of: &'s mut dyn FnMut(Id<'a>) -> glam::Mat4,
    }
    #[derive(PartialEq)]
    pub(in crate::scene) struct Stack(Vec<String>);
    pub(in crate::scene) struct Evaluated {
        pub(in crate::scene) polygons: Polygons,
        pub(in crate::scene) binding: Option<armature::Binding>,
        pub(in crate::scene) unevaluated: Vec<String>,
    }
    impl Stack {
        pub(in crate::scene) fn read<'a>(object: Id<'a>, _: &mut Surroundings<'_, 'a>) -> Self {
            Self(
                object
                    .data
                    .list("modifiers")
                    .map(|modifier| format!("modifier:{}", modifier.layout().name()))
                    .collect(),
            )
        }
        pub(in crate::scene) fn needs_weights(&self) -> bool {
            false
        }
        pub(in crate::scene) fn apply(
            &self,
            polygons: Polygons,
            _: usize,
        ) -> Result<Evaluated, subdivision::TooMany> {
            Ok(Evaluated {
                polygons,
                binding: None,
                unevaluated: self.0.clone(),
            })
        }
    }
}

pub(super) mod materials {
    use crate::scene::ids::Id;
    use b3dump_core::scene::{Material, Texture};
    pub(in crate::scene) struct Paint {
        pub(in crate::scene) material: Option<usize>,
        pub(in crate::scene) uses_vertex_colors: bool,
    }
    #[derive(Default)]
    pub(in crate::scene) struct Materials<'a>(Option<Id<'a>>);
    impl<'a> Materials<'a> {
        pub(in crate::scene) fn paint(&mut self, _: Option<Id<'a>>, _: Option<Id<'a>>) -> Paint {
            Paint {
                material: None,
                uses_vertex_colors: true,
            }
        }
        pub(in crate::scene) fn finish(self) -> (Vec<Material>, Vec<Texture>) {
            Default::default()
        }
    }
    pub(in crate::scene) fn material_in_slot<'a>(_: Id<'a>, _: Id<'a>, _: usize) -> Option<Id<'a>> {
        None
    }
}
