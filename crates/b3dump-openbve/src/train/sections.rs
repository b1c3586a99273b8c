//! Which keys of which sections openBVE takes for paths.

use super::config::Place::{Calls, Keys, Lines, Lists, Numbers};
use super::config::{Paths, Place};
use super::target::Target::{self, Bitmap, Code, Image, Object, Sound};

const fn paths(sections: &'static [&'static str], place: Place, target: Target) -> Paths {
    Paths {
        sections,
        place,
        target,
    }
}

/// An `.animated` object.
pub(super) static ANIMATED: &[Paths] = &[
    paths(&["include"], Lines, Object),
    paths(&["object"], Lists(&["states"]), Object),
    paths(
        &["object"],
        Calls(&[
            "translatexscript",
            "translateyscript",
            "translatezscript",
            "rotatexscript",
            "rotateyscript",
            "rotatezscript",
            "scalexscript",
            "scaleyscript",
            "scalezscript",
            "textureshiftxscript",
            "textureshiftyscript",
            "trackfollowerscript",
            "statescript",
        ]),
        Code,
    ),
    paths(&["sound", "statechangesound"], Keys(&["filename"]), Sound),
    paths(&["statechangesound"], Lists(&["filenames"]), Sound),
];

/// `extensions.cfg`.
pub(super) static EXTENSIONS: &[Paths] = &[
    paths(&["exterior"], Numbers, Object),
    paths(&["car", "bogie", "coupler"], Keys(&["object"]), Object),
];

/// `panel2.cfg`.
pub(super) static PANEL2: &[Paths] = &[
    paths(
        &[
            "this",
            "pilotlamp",
            "needle",
            "lineargauge",
            "digitalnumber",
        ],
        Keys(&["daytimeimage", "nighttimeimage"]),
        Bitmap,
    ),
    paths(
        &["windscreen"],
        Lists(&[
            "daytimedrops",
            "nighttimedrops",
            "daytimeflakes",
            "nighttimeflakes",
        ]),
        Image,
    ),
];

/// `panel.cfg`, whose names may be in Japanese.
pub(super) static PANEL: &[Paths] = &[
    paths(
        &["panel", "watch", "時計"],
        Keys(&["background", "背景"]),
        Bitmap,
    ),
    paths(
        &[
            "pressuregauge",
            "pressuremeter",
            "pressureindicator",
            "圧力計",
        ],
        Keys(&["background", "背景", "cover", "ふた"]),
        Bitmap,
    ),
    paths(
        &["speedometer", "speedindicator", "速度計"],
        Keys(&["background", "背景", "cover", "ふた", "atc"]),
        Bitmap,
    ),
    paths(
        &["digitalindicator", "デジタル速度計"],
        Keys(&["number", "数字"]),
        Bitmap,
    ),
    paths(
        &["pilotlamp", "知らせ灯"],
        Keys(&["turnon", "点灯", "turnoff", "消灯"]),
        Bitmap,
    ),
    paths(
        &["brakeindicator", "ハンドルの段表示"],
        Keys(&["image", "画像"]),
        Bitmap,
    ),
];

/// `sound.cfg`.
pub(super) static SOUND: &[Paths] = &[
    paths(
        &["run", "flange", "motor", "switch", "ats", "plugin", "touch"],
        Numbers,
        Sound,
    ),
    paths(
        &["brake"],
        Keys(&[
            "bcreleasehigh",
            "bcrelease",
            "bcreleasefull",
            "emergency",
            "emergencyrelease",
            "bpdecomp",
        ]),
        Sound,
    ),
    paths(&["compressor"], Keys(&["attack", "loop", "release"]), Sound),
    paths(&["suspension", "spring"], Keys(&["left", "right"]), Sound),
    paths(
        &["horn"],
        Keys(&[
            "primary",
            "primarystart",
            "primaryloop",
            "primaryend",
            "primaryrelease",
            "secondary",
            "secondarystart",
            "secondaryloop",
            "secondaryend",
            "secondaryrelease",
            "music",
            "musicstart",
            "musicloop",
            "musicend",
            "musicrelease",
        ]),
        Sound,
    ),
    paths(
        &["door"],
        Keys(&["openleft", "closeleft", "openright", "closeright"]),
        Sound,
    ),
    paths(&["buzzer"], Keys(&["correct"]), Sound),
    paths(
        &["pilotlamp", "reverser", "reverserhandle", "breaker"],
        Keys(&["on", "off"]),
        Sound,
    ),
    paths(
        &["brakehandle"],
        Keys(&["apply", "applyfast", "release", "releasefast", "min", "max"]),
        Sound,
    ),
    paths(
        &["mastercontroller", "powerhandle"],
        Keys(&["up", "upfast", "down", "downfast", "min", "max"]),
        Sound,
    ),
    paths(&["others"], Keys(&["noise", "shoe", "halt"]), Sound),
    paths(&["requeststop"], Keys(&["stop", "pass", "ignored"]), Sound),
    paths(
        &["windscreen"],
        Keys(&["raindrop", "wetwipe", "drywipe", "switch"]),
        Sound,
    ),
];
