// Shipped as dist/worker.js.
require('./load.js').entries.worker().work();
