import { expect, test } from "vitest";
import { Histogram } from "./histogram.ts";
import { mergeMeasurements, noCounts } from "./measurements.ts";
import { shapeOf } from "./shape.ts";
import { warningsAbout } from "./warnings.ts";

const warningsFor = (measured) =>
  warningsAbout({ ...mergeMeasurements([]), ...measured }, noCounts(), shapeOf({ rate: 50 }));

function lateBy(milliseconds) {
  const lateness = new Histogram(2);
  lateness.record(milliseconds);
  return { lateness: lateness.read() };
}

test("a thread that was busy nine tenths of the time is named as the bottleneck", () => {
  expect(warningsFor({ utilisation: 0.89 })).toEqual([]);
  expect(warningsFor({ utilisation: 0.9 })).toEqual([expect.stringMatching(/pelt itself was the bottleneck.* 90% /)]);
});

test("scenarios that pelt started late are reported, but not a timer's usual delay", () => {
  expect(warningsFor(lateBy(2))).toEqual([]);
  expect(warningsFor(lateBy(50))).toEqual([expect.stringMatching(/pelt itself fell behind.* 50 ms late/)]);
});
