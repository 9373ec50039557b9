//! What node cannot judge of `process`, files and children: how a run ends, the limits, and the sandbox.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use libtest_mimic::Trial;

use super::Folder;
use crate::support::{TIME_LIMIT, run, run_with};

trials! {
    exit_is_emitted_however_a_script_ends,
    a_limit_stops_every_wait,
    a_paused_input_lets_the_program_end,
    input_wakes_a_sleeping_program,
    a_signal_without_a_listener_ends_the_process,
    a_named_pipe_does_not_hold_up_the_loop,
    a_warning_goes_to_standard_error,
    the_sandbox_shuts_every_door,
    the_sandbox_tells_nothing_of_the_machine,
}

fn exit_is_emitted_however_a_script_ends(folder: &Folder) {
    let ending = |code: &str, status| {
        let program = format!("process.on('exit', (code) => {{ print(code); setTimeout(print, 1, 'late') }}); {code}");
        folder.fails(&["-e", &program], status, &[]).stdout
    };
    assert_eq!(ending("process.exitCode = 4", 4), "4\n");
    assert_eq!(ending("process.exit(5)", 5), "5\n");
    assert_eq!(ending("null.x", 1), "1\n");
    assert_eq!(ending("Promise.reject(0)", 1), "1\n");
    assert_eq!(ending("process.on('exit', () => process.exit(6))", 6), "0\n");
    assert_eq!(ending("process.on('exit', () => process.exitCode = 7)", 7), "0\n");
    assert_eq!(ending("process.on('uncaughtException', () => process.exitCode = 8); null.x", 8), "8\n");
    assert_eq!(ending("process.on('uncaughtException', () => process.exitCode = 9); await 0; null.x", 9), "9\n");
    assert_eq!(ending("process.on('uncaughtException', () => null.y); setTimeout(() => null.x)", 1), "1\n");
}

/// The standard input is a pipe that stays open and empty.
fn a_limit_stops_every_wait(folder: &Folder) {
    for wait in [
        "fs.readFileSync(0)",
        "fs.readSync(0, new Uint8Array(1))",
        "fs.readFile(0, print)",
        "process.stdin.resume()",
        "children.spawnSync('cat', { stdio: 'inherit' })",
        "children.spawn('cat')",
        "children.execSync('mkfifo first'); fs.readFileSync('first')",
        "children.execSync('mkfifo second'); fs.writeFileSync('second', '')",
        "(function again() { process.nextTick(again) })()",
    ] {
        let program = format!("import fs from 'fs'; import children from 'child_process'; {wait}");
        let mut command = folder.command(&["--timeout", "500ms", "-e", &program]);
        let mut child = command.stdin(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
        let _open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(3), "{wait}");
    }
}

fn a_paused_input_lets_the_program_end(folder: &Folder) {
    for release in ["pause", "unref", "destroy"] {
        let program = format!("process.stdin.on('data', print); setImmediate(() => process.stdin.{release}())");
        let mut child = folder.command(&["--timeout", "1m", "-e", &program]).stdin(Stdio::piped()).spawn().unwrap();
        let _open = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(0), "{release}");
    }
}

fn input_wakes_a_sleeping_program(folder: &Folder) {
    let mut command = folder.command(&["--timeout", "1m", "-e", "process.stdin.pipe(process.stdout)"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for line in ["one", "two", "three"] {
        input.write_all(format!("{line}\n").as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), line);
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}

fn a_signal_without_a_listener_ends_the_process(folder: &Folder) {
    let program =
        "process.on('SIGTERM', print).off('SIGTERM', print); print('sent'); process.kill(process.pid); for (;;);";
    let finished = run(&mut folder.command(&["-e", program]));
    assert_eq!(finished.code(), None);
    assert_eq!(finished.stdout, "sent\n");
}

fn a_named_pipe_does_not_hold_up_the_loop(folder: &Folder) {
    let program = "
        import fs from 'fs';
        import { execSync } from 'child_process';
        execSync('mkfifo pipe');
        fs.readFile('pipe', 'utf8', (error, text) => print(text));
        setImmediate(() => fs.writeFileSync('pipe', 'through'));";
    assert_eq!(folder.output(&["-e", program]), "through\n");
}

fn a_warning_goes_to_standard_error(folder: &Folder) {
    folder.fails(&["-e", "process.emitWarning('careful', 'Kind', 'CODE')"], 0, &[") [CODE] Kind: careful\n"]);
}

fn the_sandbox_shuts_every_door(folder: &Folder) {
    folder.write("secret", "A=1");
    let program = r#"
        const [fs, os, children, tty] = ["fs", "os", "child_process", "tty"].map(process.getBuiltinModule);
        const failed = (stream) => new Promise((resolve, reject) => stream.on("error", reject).on("close", resolve).resume?.());
        const doors = {
            readStream: () => failed(fs.createReadStream("secret")),
            writeStream: () => failed(fs.createWriteStream("made")),
            inputAsOutput: () => failed(new process.stdout.constructor(0).end("text")),
            readInput: () => fs.readFileSync(0),
            glob: () => fs.promises.glob("*").next(),
            watch: () => fs.watch("."),
            watchFile: () => fs.watchFile("secret", print),
            listen: () => process.on("SIGINT", print),
            kill: () => process.kill(process.pid, 0),
            rss: process.memoryUsage.rss,
            setPriority: () => os.setPriority(19),
        };
        const add = (object, names, ...args) => {
            for (const name of names.split(" ")) doors[`${name}(${args})`] = () => object[name](...args);
        };
        const vectors = ["readvSync", "writevSync", "cpSync", "globSync", "opendirSync"];
        add(fs, Object.keys(fs).filter((name) => name.endsWith("Sync") && !vectors.includes(name)).join(" "), "secret");
        add(fs, "readvSync writevSync", 0, [new Uint8Array(1)]);
        add(fs, "globSync opendirSync", "*");
        add(fs, "cpSync", "secret", "made");
        add(fs.promises, "access lstat mkdir open opendir readdir readFile realpath rm stat statfs unlink", "./secret");
        add(fs.promises, "appendFile copyFile cp link rename symlink writeFile", "secret", "made");
        add(children, "exec execFile execFileSync execSync spawn spawnSync", "true");
        add(os, "availableParallelism cpus freemem getPriority homedir hostname loadavg machine release totalmem");
        add(os, "type uptime userInfo version");
        add(process, "abort availableMemory cpuUsage getegid geteuid getgid getgroups getuid memoryUsage resourceUsage umask");
        add(process, "chdir loadEnvFile", "secret");
        for (const [name, door] of Object.entries(doors)) {
            const code = await Promise.try(door).then(() => "open", (error) => error.code);
            if (code !== "ERR_ACCESS_DENIED") print(name, code);
        }
        print(Object.keys(doors).length > 90, tty.isatty(3));"#;
    assert_eq!(folder.output(&["--sandbox", "-e", program]), "true false\n");
    assert!(!folder.0.join("made").exists());
}

fn the_sandbox_tells_nothing_of_the_machine(folder: &Folder) {
    let program = "
        import os from 'os';
        import { pid, ppid, execPath, argv0, argv } from 'process';
        print(pid, ppid, execPath, argv0, argv[0], navigator.hardwareConcurrency, os.tmpdir(), process.hrtime()[0]);
        print(Object.keys(os.networkInterfaces()).length, await process.stdin.toArray());";
    let mut command = folder.command(&["--sandbox", "-e", program]);
    let output = run_with(command.env("TMPDIR", "/private"), "given", TIME_LIMIT).success().unwrap();
    assert_eq!(output, "0 0 stampede stampede stampede 1 /tmp 1\n0 given\n");
}
