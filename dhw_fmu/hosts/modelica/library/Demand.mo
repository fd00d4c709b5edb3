within $package;
block Demand "The hot water that one or many households draw"
  extends Internal.Settings;
  parameter Modelica.Units.SI.Temperature TSupply = $supply_k
    "Temperature of the hot supply; it acts only on the output mSupply_flow"
    annotation (Dialog(group="Mixing valve"));

  Modelica.Blocks.Interfaces.RealOutput V_flow(
    final quantity="VolumeFlowRate", final unit="m3/s", displayUnit="l/min")
    "Volume flow at the tap"
    annotation (Placement(transformation(extent={{100,80},{120,100}})));
  Modelica.Blocks.Interfaces.RealOutput m_flow(
    final quantity="MassFlowRate", final unit="kg/s")
    "Mass flow at the tap, at 1 kg/l"
    annotation (Placement(transformation(extent={{100,50},{120,70}})));
  Modelica.Blocks.Interfaces.RealOutput TTap(
    final quantity="ThermodynamicTemperature", final unit="K", displayUnit="degC")
    "Tap temperature"
    annotation (Placement(transformation(extent={{100,20},{120,40}})));
  Modelica.Blocks.Interfaces.RealOutput TCold(
    final quantity="ThermodynamicTemperature", final unit="K", displayUnit="degC")
    "Cold-water temperature"
    annotation (Placement(transformation(extent={{100,-10},{120,10}})));
  Modelica.Blocks.Interfaces.RealOutput Q_flow(
    final quantity="Power", final unit="W")
    "Heat flow from the cold to the tap temperature"
    annotation (Placement(transformation(extent={{100,-40},{120,-20}})));
  Modelica.Blocks.Interfaces.RealOutput mSupply_flow(
    final quantity="MassFlowRate", final unit="kg/s")
    "Mass flow that a mixing valve takes from a supply at TSupply"
    annotation (Placement(transformation(extent={{100,-70},{120,-50}})));
  Modelica.Blocks.Interfaces.RealOutput QCirculation_flow(
    final quantity="Power", final unit="W")
    "Heat loss of the circulation, which is not part of Q_flow"
    annotation (Placement(transformation(extent={{100,-100},{120,-80}})));
  output Modelica.Units.SI.MassFlowRate mPart_flow[Internal.nTemperatures]
    "The part of m_flow at each tap temperature";
  output Modelica.Units.SI.Temperature TPart[Internal.nTemperatures]
    "The tap temperature of each part";

protected
  constant String files[Preset] = {
$files};
  Internal.Year year = Internal.Year(files[preset], getInstanceName(), households,
    litresPerHousehold, circulationLossPerHousehold, seed, seedFromName, step, TSupply);
  discrete Modelica.Units.SI.Time tNext(start=0, fixed=true) "When the outputs change next";

equation
  when {initial(), time >= pre(tNext)} then
    (tNext, m_flow, TTap, TCold, Q_flow, mSupply_flow, QCirculation_flow, mPart_flow, TPart) =
      Internal.valuesAt(year, time);
  end when;
  V_flow = m_flow/1000;

  annotation (
    defaultComponentName="demand",
    Icon(graphics={
      Rectangle(
        extent={{-100,100},{100,-100}},
        lineColor={0,0,127},
        fillColor={255,255,255},
        fillPattern=FillPattern.Solid),
      Polygon(
        points={{-40,86},{-40,86},{-56,56},{-78,22},{-64,-14},{-16,-14},{-2,22},{-24,56},{-40,86}},
        smooth=Smooth.Bezier,
        pattern=LinePattern.None,
        fillColor={204,51,0},
        fillPattern=FillPattern.Solid),
      Text(extent={{-94,-26},{14,-66}}, textString="%households"),
      Text(extent={{-94,-70},{14,-88}}, textString="households"),
      Text(extent={{-150,150},{150,110}}, textColor={0,0,255}, textString="%name"),
      Text(
        extent={{26,98},{96,82}},
        horizontalAlignment=TextAlignment.Right,
        textString="V"),
      Text(
        extent={{26,68},{96,52}},
        horizontalAlignment=TextAlignment.Right,
        textString="m"),
      Text(
        extent={{26,38},{96,22}},
        horizontalAlignment=TextAlignment.Right,
        textString="TTap"),
      Text(
        extent={{26,8},{96,-8}},
        horizontalAlignment=TextAlignment.Right,
        textString="TCold"),
      Text(
        extent={{26,-22},{96,-38}},
        horizontalAlignment=TextAlignment.Right,
        textString="Q"),
      Text(
        extent={{26,-52},{96,-68}},
        horizontalAlignment=TextAlignment.Right,
        textString="mSupply"),
      Text(
        extent={{26,-82},{96,-98}},
        horizontalAlignment=TextAlignment.Right,
        textString="QCirc")}),
    Documentation(info="<html>
<p>This block generates a year of draws when the simulation starts. Its outputs are constant between
events, so the solver gets every litre.</p>
<p>The flows are those of the mixed water at the tap. A store that is hotter than the tap gives less
water: use <code>mSupply_flow</code> if its temperature is constant, and
<a href=\"modelica://$package.Tap\">Tap</a> if it is not. Water has 1 kg/l and 4186.8 J/(kg K)
here. Without a draw, <code>TTap</code> is the highest tap temperature of the model.</p>
<p>The <a href=\"modelica://$package.UsersGuide\">user's guide</a> explains time and seeds.</p>
</html>"));
end Demand;
