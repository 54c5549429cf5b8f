// Boots a UF2 in rp2040js, wired as a Nano RP2040 Connect. Shares nothing with fogsmith's models.
// Usage: node nano.cjs FIRMWARE.uf2 SAMPLES.json. Prints what the pins did, as JSON.
const fs = require("fs");
const { RP2040, ConsoleLogger, LogLevel, GPIOPinState, I2CMode } = require("rp2040js");

const uf2 = fs.readFileSync(process.argv[2]);
const samples = JSON.parse(fs.readFileSync(process.argv[3]));
const chip = new RP2040();
const { clock, core } = chip;
const seconds = () => clock.nanos / 1e9;
chip.logger = new ConsoleLogger(LogLevel.Error, true);

for (let at = 0; at < uf2.length; at += 512) {
  if (uf2.readUInt32LE(at + 28) !== 0xe48bff56) throw new Error("a block is not for the RP2040");
  const payload = uf2.subarray(at + 32, at + 32 + uf2.readUInt32LE(at + 16));
  chip.flash.set(payload, uf2.readUInt32LE(at + 12) - 0x10000000);
}

const seen = { uart: "", cue: [], trigger: [], watchdog: false };
chip.uart[0].onByte = (byte) => (seen.uart += String.fromCharCode(byte));
chip.peripherals[0x40058].onWatchdogTrigger = () => (seen.watchdog = true);
for (const [edges, pin] of [[seen.cue, 25], [seen.trigger, 15]]) {
  chip.gpio[pin].addListener((state) => {
    if ((state === GPIOPinState.High) !== (edges.length % 2 === 1)) edges.push(seconds());
  });
}
for (const pin of [12, 16]) chip.gpio[pin].setInputValue(true);

// An LSM6DSOX: its registers, and a FIFO that starts with two samples of no use.
const registers = new Uint8Array(128);
const fifo = [];
let taken = -2;
const sampler = clock.createAlarm(() => {
  const row = samples[Math.min(Math.max(taken++, 0), samples.length - 1)];
  for (const [sensor, axes] of [[1, row.slice(3)], [2, row.slice(0, 3)]]) {
    fifo.push((sensor << 3) | ((taken & 3) << 1), ...new Uint8Array(Int16Array.from(axes).buffer));
  }
  sampler.schedule(1e9 / 52);
});
registers[0x0f] = 0x6c;

const bus = chip.i2c[0];
let pointer = null;
bus.onConnect = (address, mode) => {
  if (mode === I2CMode.Write) pointer = null;
  bus.completeConnect(address === 0x6a);
};
bus.onWriteByte = (byte) => {
  if (pointer === 0x0a && byte === 6) sampler.schedule(1e9 / 52);
  if (pointer === null) pointer = byte;
  else registers[pointer++] = byte;
  bus.completeWrite(true);
};
bus.onReadByte = () => {
  registers.set([fifo.length / 7, fifo.length / 7 / 256], 0x3a);
  bus.completeRead(pointer === 0x78 ? fifo.shift() : registers[pointer++]);
};

core.PC = 0x10000000;
const limit = samples.length / 52 + 10;
while (taken < samples.length + 8 && seconds() < limit && !seen.watchdog) {
  if (!core.waiting) clock.tick((core.executeInstruction() * 1e9) / chip.clkSys);
  else clock.tick(Math.max(clock.nanosToNextAlarm, 1));
}
console.log(JSON.stringify({ ...seen, baud: chip.uart[0].baudRate, clock_hz: chip.clkSys }));
