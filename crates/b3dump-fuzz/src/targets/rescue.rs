//! What `rescue` writes of a cut `.blend` is a file that ends as it should.

use b3dump_blend::rescue::{Donor, Remains};
use b3dump_blend::{BlendFormat, Format};

use crate::invariants::tight_options;

/// The first two bytes tell how much to cut off the rest, which is its own donor.
pub(crate) fn run(input: &[u8]) {
    let Some((lost, whole)) = input.split_first_chunk() else {
        return;
    };
    let lost = usize::from(u16::from_le_bytes(*lost)) % (whole.len() + 1);
    let cut = &whole[..whole.len() - lost];

    let options = tight_options("a.blend");
    let donor = Donor::read(whole, &options).ok();
    let Ok(remains) = Remains::read(cut, &options) else {
        return;
    };
    let Ok(rescue) = remains.rescue(donor.as_ref()) else {
        return;
    };
    let mut copy = Vec::new();
    rescue.write(&mut copy).expect("a rescue can be written");

    let report = BlendFormat.inspect(&copy, &options);
    assert_eq!(report.expect("the copy is read").shortfall, None);
    let again = Remains::read(&copy, &options).expect("the copy has blocks");
    assert!(again.is_intact(), "the copy needs a rescue itself");

    let own = Donor::read(&copy, &options).expect("the copy has an SDNA");
    let account = rescue.account();
    for unlisted in own.ids_not_in(account) {
        // An object whose mesh is lost gets a new one.
        let is_stand_in = unlisted.code() == "ME" && !account.given_empty_mesh.is_empty();
        assert!(
            is_stand_in,
            "{unlisted} is in the copy, but not in the account"
        );
    }
}
