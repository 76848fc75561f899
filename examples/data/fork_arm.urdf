<?xml version="1.0"?>
<!-- A turning column and a fork that slides out of it, made for this project. -->
<robot name="fork_arm">
  <link name="base">
    <collision><origin xyz="0 0 0.05"/><geometry><cylinder radius="0.2" length="0.1"/></geometry></collision>
  </link>
  <link name="column">
    <collision><origin xyz="0 0 0.25"/><geometry><box size="0.7 0.25 0.5"/></geometry></collision>
  </link>
  <link name="fork">
    <collision><geometry><mesh filename="fork.obj" scale="0.001 0.001 0.001"/></geometry></collision>
  </link>
  <joint name="slew" type="revolute">
    <parent link="base"/><child link="column"/><origin xyz="0 0 0.1"/><axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="1" effort="100"/>
  </joint>
  <joint name="reach" type="prismatic">
    <parent link="column"/><child link="fork"/><origin xyz="-0.3 0 0.4"/><axis xyz="1 0 0"/>
    <limit lower="0" upper="0.6" velocity="0.5" effort="100"/>
  </joint>
</robot>
