//! `fs.constants`: the numbers that flags and modes are made of.

use crate::platform::files::flags;
use crate::runtime::prelude::*;

pub const COPYFILE_EXCL: i64 = 1;
pub const COPYFILE_FICLONE: i64 = 2;
pub const COPYFILE_FICLONE_FORCE: i64 = 4;

pub const UV_DIRENT_UNKNOWN: i32 = 0;
pub const UV_DIRENT_FILE: i32 = 1;
pub const UV_DIRENT_DIR: i32 = 2;
pub const UV_DIRENT_LINK: i32 = 3;
pub const UV_DIRENT_FIFO: i32 = 4;
pub const UV_DIRENT_SOCKET: i32 = 5;
pub const UV_DIRENT_CHAR: i32 = 6;
pub const UV_DIRENT_BLOCK: i32 = 7;

macro_rules! constants {
    ($($module:ident { $($name:ident)* })*) => {
        &[$($(Member::number(stringify!($name), $module::$name as f64).attributes(Attributes::ENUMERABLE),)*)*]
    };
}

pub static CONSTANTS: Builtin = Builtin::object().inheriting(None).with(constants!(
    flags {
        O_RDONLY O_WRONLY O_RDWR O_CREAT O_EXCL O_NOCTTY O_TRUNC O_APPEND O_DIRECTORY O_NOFOLLOW O_SYNC O_DSYNC
        O_NONBLOCK
        S_IFMT S_IFREG S_IFDIR S_IFCHR S_IFBLK S_IFIFO S_IFLNK S_IFSOCK
        S_IRWXU S_IRUSR S_IWUSR S_IXUSR S_IRWXG S_IRGRP S_IWGRP S_IXGRP S_IRWXO S_IROTH S_IWOTH S_IXOTH
        F_OK R_OK W_OK X_OK
    }
    self {
        COPYFILE_EXCL COPYFILE_FICLONE COPYFILE_FICLONE_FORCE
        UV_DIRENT_UNKNOWN UV_DIRENT_FILE UV_DIRENT_DIR UV_DIRENT_LINK UV_DIRENT_FIFO UV_DIRENT_SOCKET UV_DIRENT_CHAR
        UV_DIRENT_BLOCK
    }
));
