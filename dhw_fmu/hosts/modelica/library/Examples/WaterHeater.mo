within $package.Examples;
model WaterHeater "A store with a thermostat, tapped by your own model"
  extends Modelica.Icons.Example;
  package Medium = Modelica.Media.Water.ConstantPropertyLiquidWater "The water";
  parameter Modelica.Units.SI.Volume VStore(displayUnit="l") = $store_m3 "Volume of the store";
  parameter Modelica.Units.SI.HeatFlowRate QHeater_flow = $heater_w "Power of the heater";
  parameter Modelica.Units.SI.Temperature TSet = 333.15 "The heater stops at this temperature";

  Tap tap(redeclare package Medium = Medium, seedFromName=false) "The year of dhw-fmu generate"
    annotation (Placement(transformation(extent={{30,-40},{50,-20}})));
  Modelica.Fluid.Vessels.ClosedVolume store(
    redeclare package Medium = Medium,
    V=VStore,
    T_start=TSet,
    use_portsData=false,
    use_HeatTransfer=true,
    nPorts=3) "A fully mixed store"
    annotation (Placement(transformation(extent={{30,20},{50,40}})));
  Modelica.Fluid.Sources.Boundary_pT mains(redeclare package Medium = Medium, nPorts=1)
    "Sets the pressure; no water flows here"
    annotation (Placement(transformation(extent={{90,0},{70,20}})));
  Modelica.Thermal.HeatTransfer.Sensors.TemperatureSensor sensor "Temperature of the store"
    annotation (Placement(transformation(extent={{10,60},{-10,80}})));
  Modelica.Blocks.Logical.Hysteresis warm(uLow=TSet - 5, uHigh=TSet, pre_y_start=true)
    "The thermostat"
    annotation (Placement(transformation(extent={{-30,60},{-50,80}})));
  Modelica.Blocks.Math.BooleanToReal power(realTrue=0, realFalse=QHeater_flow) "Power of the heater"
    annotation (Placement(transformation(extent={{-50,20},{-30,40}})));
  Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow heater "The heater"
    annotation (Placement(transformation(extent={{-10,20},{10,40}})));
  inner Modelica.Fluid.System system(energyDynamics=Modelica.Fluid.Types.Dynamics.FixedInitial)
    annotation (Placement(transformation(extent={{70,70},{90,90}})));
  Modelica.Units.SI.Volume tapped(start=0, fixed=true) "Water tapped since the start";

equation
  der(tapped) = tap.demand.V_flow;
  connect(store.ports[1], tap.port_a)
    annotation (Line(points={{38.7,20},{38.7,0},{20,0},{20,-30},{30,-30}}, color={0,127,255}));
  connect(tap.port_b, store.ports[2])
    annotation (Line(points={{50,-30},{60,-30},{60,0},{40,0},{40,20}}, color={0,127,255}));
  connect(mains.ports[1], store.ports[3])
    annotation (Line(points={{70,10},{41.3,10},{41.3,20}}, color={0,127,255}));
  connect(store.heatPort, sensor.port)
    annotation (Line(points={{30,30},{20,30},{20,70},{10,70}}, color={191,0,0}));
  connect(sensor.T, warm.u)
    annotation (Line(points={{-11,70},{-28,70}}, color={0,0,127}));
  connect(warm.y, power.u)
    annotation (Line(points={{-51,70},{-70,70},{-70,30},{-52,30}}, color={255,0,255}));
  connect(power.y, heater.Q_flow)
    annotation (Line(points={{-29,30},{-10,30}}, color={0,0,127}));
  connect(heater.port, store.heatPort)
    annotation (Line(points={{10,30},{30,30}}, color={191,0,0}));

  annotation (
    experiment(StartTime=$start_s, StopTime=$stop_s, Interval=900, Tolerance=1e-6),
    Documentation(info="<html>
<p>Plot <code>sensor.T</code> and <code>tap.demand.V_flow</code>. Then make the store or the heater
smaller, and see <code>tap.EUnmet</code> grow. The sizes here are only a rough guess from the daily
volume. This example leaves out any circulation.</p>
</html>"));
end WaterHeater;
