within $package.Examples;
model BlockOfFlats "Two staircases of 12 flats on one store with circulation, for four weeks"
  extends Modelica.Icons.Example;
  package Medium = Modelica.Media.Water.ConstantPropertyLiquidWater "The water";
  parameter Modelica.Units.SI.Volume VStore(displayUnit="l") = 1.5 "Volume of the store";
  parameter Modelica.Units.SI.HeatFlowRate QHeater_flow = 30000 "Power of the heater";
  parameter Modelica.Units.SI.Temperature TSet = 333.15 "The heater stops at this temperature";

  Tap east(
    redeclare package Medium = Medium,
    preset=Preset.flats,
    households=12,
    circulationLossPerHousehold=100,
    step=60) "The flats of the east staircase"
    annotation (Placement(transformation(extent={{30,-30},{50,-10}})));
  Tap west(
    redeclare package Medium = Medium,
    preset=Preset.flats,
    households=12,
    circulationLossPerHousehold=100,
    step=60) "The flats of the west staircase"
    annotation (Placement(transformation(extent={{30,-66},{50,-46}})));
  Modelica.Fluid.Vessels.ClosedVolume store(
    redeclare package Medium = Medium,
    V=VStore,
    T_start=TSet,
    use_portsData=false,
    use_HeatTransfer=true,
    nPorts=5) "A fully mixed store"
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
  Modelica.Blocks.Math.Add loss(k1=-1, k2=-1) "Negative, as this heat leaves the store"
    annotation (Placement(transformation(extent={{-10,-90},{-30,-70}})));
  Modelica.Thermal.HeatTransfer.Sources.PrescribedHeatFlow circulation "The circulation pipes"
    annotation (Placement(transformation(extent={{-30,-6},{-10,14}})));
  Modelica.Units.SI.Volume tapped(start=0, fixed=true) "Water tapped since the start";

equation
  der(tapped) = east.demand.V_flow + west.demand.V_flow;
  connect(store.ports[1], west.port_a)
    annotation (Line(points={{38.4,20},{38.4,10},{18,10},{18,-56},{30,-56}}, color={0,127,255}));
  connect(store.ports[2], east.port_a)
    annotation (Line(points={{39.2,20},{39.2,4},{24,4},{24,-20},{30,-20}}, color={0,127,255}));
  connect(east.port_b, store.ports[3])
    annotation (Line(points={{50,-20},{58,-20},{58,0},{40,0},{40,20}}, color={0,127,255}));
  connect(west.port_b, store.ports[4])
    annotation (Line(points={{50,-56},{64,-56},{64,4},{40.8,4},{40.8,20}}, color={0,127,255}));
  connect(mains.ports[1], store.ports[5])
    annotation (Line(points={{70,10},{41.6,10},{41.6,20}}, color={0,127,255}));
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
  connect(west.QCirculation_flow, loss.u1)
    annotation (Line(points={{51,-64},{58,-64},{58,-74},{-8,-74}}, color={0,0,127}));
  connect(east.QCirculation_flow, loss.u2)
    annotation (Line(points={{51,-28},{72,-28},{72,-86},{-8,-86}}, color={0,0,127}));
  connect(loss.y, circulation.Q_flow)
    annotation (Line(points={{-31,-80},{-50,-80},{-50,4},{-30,4}}, color={0,0,127}));
  connect(circulation.port, store.heatPort)
    annotation (Line(points={{-10,4},{12,4},{12,20},{20,20},{20,30},{30,30}}, color={191,0,0}));

  annotation (
    experiment(StopTime=2419200, Interval=300, Tolerance=1e-6),
    Documentation(info="<html>
<p>Plot <code>east.demand.V_flow</code> and <code>west.demand.V_flow</code>. The two copies have the
same parameters, but each draws its own year. If only their sum matters, one copy with 24 households
does the same job.</p>
</html>"));
end BlockOfFlats;
