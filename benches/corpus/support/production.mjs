// Selects the production builds of packages. A program imports this before them, since they choose as they load.
process.env.NODE_ENV = "production";
