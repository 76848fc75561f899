<?xml version="1.0"?>
<!-- Two links that swing in the x-y plane, made for this project. -->
<robot name="planar_arm">
  <link name="base"/>
  <link name="upper">
    <collision><origin xyz="0.45 0 0" rpy="0 1.5707963 0"/><geometry><cylinder radius="0.05" length="0.9"/></geometry></collision>
  </link>
  <link name="lower">
    <collision><origin xyz="0.5 0 0"/><geometry><box size="0.6 0.08 0.08"/></geometry></collision>
  </link>
  <joint name="shoulder" type="continuous">
    <parent link="base"/><child link="upper"/><axis xyz="0 0 1"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper"/><child link="lower"/><origin xyz="1 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-2.6" upper="2.6" velocity="2" effort="10"/>
  </joint>
</robot>
