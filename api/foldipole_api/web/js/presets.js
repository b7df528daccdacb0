// Designs to start from, as job requests. The form opens on the first. Those without a length are
// for Design to finish.

const rod = (position, length) => ({ position, length, diameter: "6 mm" });

const designed = (frequency, antenna) => ({ antenna, frequency, method: "auto", pattern: true });

export const PRESETS = {
  "2 m dipole": designed("145 MHz", { diameter: "8 mm", material: "aluminium" }),
  "70 cm dipole": designed("435 MHz", { diameter: "4 mm", material: "copper" }),
  "HF wire loop, 40 m": designed("7.1 MHz", {
    diameter: "14 AWG",
    material: "copper",
    ground: { type: "average", height: "12 m" },
  }),
  // The load flattens the VSWR over the whole band, and takes much of the power to do so.
  "Terminated HF loop": {
    antenna: {
      length: "20 m",
      spacing: "450 mm",
      diameter: "14 AWG",
      material: "copper",
      load: { resistance: 820 },
    },
    frequency: { start: "5 MHz", stop: "30 MHz", points: 126 },
    design_frequency: "7.1 MHz",
    feed: [{ type: "transformer", ratio: 16 }],
    method: "auto",
    gain: true,
  },
  // For 50 Ω cable through a 4:1 balun.
  "2 m Yagi, 4 elements": {
    antenna: {
      length: "934 mm",
      spacing: "40 mm",
      diameter: "6 mm",
      material: "aluminium",
      elements: [rod("-450 mm", "1020 mm"), rod("400 mm", "915 mm"), rod("900 mm", "900 mm")],
    },
    frequency: "145 MHz",
    reference_impedance: 200,
    method: "auto",
    pattern: true,
  },
  // Ribbon with a velocity factor of 0.82. The straps make its stubs a quarter wave long.
  "FM twin-lead, 98 MHz": {
    antenna: {
      length: "1.458 m",
      spacing: "7.5 mm",
      diameter: "22 AWG",
      material: "copper",
      line_permittivity: 1.49,
      short_distance: "1.25 m",
    },
    frequency: "98 MHz",
    reference_impedance: 300,
    method: "corrected",
    pattern: true,
  },
  "Unequal-radius step-up, 450 Ω": {
    antenna: {
      length: "2.758 m",
      spacing: "50 mm",
      diameter: "4 mm",
      other_diameter: "12 mm",
      material: "aluminium",
    },
    frequency: "50.5 MHz",
    reference_impedance: 450,
    method: "auto",
    pattern: true,
  },
  "Worked example, 10 MHz": {
    antenna: { length: "λ/2.2", spacing: "0.00615 wl", diameter: "0.001 wl" },
    frequency: "10 MHz",
    reference_impedance: 300,
    method: "textbook",
    pattern: true,
  },
};
