//! Replacing a file changes its content and nothing else.

use crate::support::Folder;
use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};

const STALE: &str = "> 1\nstale, and longer than what replaces it\n";
const WRITERS: [&[&str]; 3] = [
    &["test", "--bless", "t.transcript"],
    &["-e", ":save! t.transcript"],
    &["-e", ":trace 1", "-e", ":latex! t.transcript"],
];

fn set_mode(folder: &Folder, name: &str, mode: u32) {
    fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
}

#[test]
fn a_read_only_file_is_refused() {
    for arguments in WRITERS {
        let folder = Folder::new();
        set_mode(folder.write("t.transcript", STALE), "t.transcript", 0o444);
        let run = folder.run(arguments);
        assert!(run.status != Some(0) && run.stderr.contains("read-only"), "{}", run.stderr);
        assert_eq!(folder.read("t.transcript"), STALE);
    }
}

#[test]
fn owner_mode_and_links_are_kept_even_in_a_read_only_folder() {
    for arguments in WRITERS {
        for has_hard_link in [false, true] {
            let folder = Folder::new();
            let real = folder.write("sheets/real", STALE).path("sheets/real");
            symlink(&real, folder.path("t.transcript")).unwrap();
            if has_hard_link {
                fs::hard_link(&real, folder.path("twin")).unwrap();
            }
            // Only the superuser can give a file away. For anyone else this fails, and the owner stays.
            let _ = chown(&real, Some(1234), Some(1234));
            set_mode(&folder, "sheets/real", 0o640);
            set_mode(&folder, "sheets", 0o555);
            let facts =
                || real.metadata().map(|file| (file.uid(), file.gid(), file.mode(), file.nlink())).unwrap();
            let before = facts();
            folder.run(arguments).success();
            assert!(
                !folder.read("sheets/real").contains("replaces it")
                    && folder.path("t.transcript").is_symlink()
            );
            assert_eq!(facts(), before);
            set_mode(&folder, "sheets", 0o755);
        }
    }
}
