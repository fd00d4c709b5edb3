within;
model WaterHeater "A fully mixed store with a thermostat, tapped by a dhw-fmu profile"
  // Make HouseDHW.mo and its table first: dhw-fmu generate -o HouseDHW.mo
  parameter Modelica.Units.SI.Mass m = 300 "Water in the store";
  parameter Modelica.Units.SI.SpecificHeatCapacity c = 4186.8 "Specific heat of water";
  parameter Modelica.Units.SI.Power heaterPower = 12000 "Power of the heater";
  parameter Modelica.Units.SI.Temperature setpoint = 333.15 "The heater stops here";
  parameter Modelica.Units.SI.TemperatureDifference band = 5 "It starts this much lower";
  HouseDHW demand "The profile";
  Modelica.Units.SI.Temperature T(start = setpoint, fixed = true) "Temperature of the store";
  Modelica.Units.SI.Volume tapped(start = 0, fixed = true) "73 m3 after a year";
  Modelica.Units.SI.Power drawn "Heat that leaves the store";
  Boolean heating(start = false, fixed = true) "Whether the heater runs";
equation
  // A mixing valve holds the tap temperature for as long as the store is warm enough.
  drawn = demand.m_flow * c * (min(T, demand.TTap) - demand.TCold);
  heating = T < setpoint - band or (pre(heating) and T < setpoint);
  m * c * der(T) = (if heating then heaterPower else 0) - drawn;
  der(tapped) = demand.V_flow;
  annotation(experiment(StopTime = 31536000, Interval = 900));
end WaterHeater;
