// Gives `qjs --std` the shell globals that Stampede has.
globalThis.read = std.loadFile;
globalThis.load = std.loadScript;
