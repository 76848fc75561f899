<?xml version="1.0"?>
<!-- An arm of six joints with a spherical wrist and two fingers, made for this project. At 0 it stands straight up.
     The link "tool" is between the fingertips, and its z axis points out of the hand. -->
<robot name="picker">
  <link name="base">
    <collision><origin xyz="0 0 0.03"/><geometry><cylinder radius="0.11" length="0.06"/></geometry></collision>
  </link>
  <link name="turret">
    <collision><origin xyz="0 0 0.085"/><geometry><cylinder radius="0.07" length="0.16"/></geometry></collision>
    <collision><origin xyz="0 0 0.22" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.065" length="0.17"/></geometry></collision>
  </link>
  <link name="upper_arm">
    <collision><origin xyz="0 0 0.21"/><geometry><box size="0.08 0.09 0.32"/></geometry></collision>
    <collision><origin xyz="0 0 0.42" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.055" length="0.13"/></geometry></collision>
  </link>
  <link name="forearm">
    <collision><origin xyz="0 0 0.125"/><geometry><cylinder radius="0.04" length="0.16"/></geometry></collision>
  </link>
  <link name="sleeve">
    <collision><origin xyz="0 0 0.075"/><geometry><cylinder radius="0.032" length="0.15"/></geometry></collision>
    <collision><origin xyz="0 0 0.18" rpy="1.5707963 0 0"/><geometry><cylinder radius="0.038" length="0.085"/></geometry></collision>
  </link>
  <link name="wrist">
    <collision><origin xyz="0 0 0.055"/><geometry><cylinder radius="0.026" length="0.05"/></geometry></collision>
  </link>
  <link name="hand">
    <collision><origin xyz="0 0 0.02"/><geometry><box size="0.045 0.12 0.04"/></geometry></collision>
  </link>
  <link name="left_finger">
    <collision><origin xyz="0 0.006 0.04"/><geometry><box size="0.025 0.012 0.08"/></geometry></collision>
  </link>
  <link name="right_finger">
    <collision><origin xyz="0 -0.006 0.04"/><geometry><box size="0.025 0.012 0.08"/></geometry></collision>
  </link>
  <link name="tool"/>

  <joint name="pan" type="revolute">
    <parent link="base"/><child link="turret"/><origin xyz="0 0 0.06"/><axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="2" effort="90"/>
  </joint>
  <joint name="shoulder" type="revolute">
    <parent link="turret"/><child link="upper_arm"/><origin xyz="0 0 0.22"/><axis xyz="0 1 0"/>
    <limit lower="-1.9" upper="1.9" velocity="2" effort="90"/>
  </joint>
  <joint name="elbow" type="revolute">
    <parent link="upper_arm"/><child link="forearm"/><origin xyz="0 0 0.42"/><axis xyz="0 1 0"/>
    <limit lower="-2.5" upper="2.5" velocity="2.5" effort="50"/>
  </joint>
  <joint name="roll" type="revolute">
    <parent link="forearm"/><child link="sleeve"/><origin xyz="0 0 0.21"/><axis xyz="0 0 1"/>
    <limit lower="-3" upper="3" velocity="3" effort="15"/>
  </joint>
  <joint name="pitch" type="revolute">
    <parent link="sleeve"/><child link="wrist"/><origin xyz="0 0 0.18"/><axis xyz="0 1 0"/>
    <limit lower="-1.8" upper="1.8" velocity="3" effort="15"/>
  </joint>
  <joint name="spin" type="continuous">
    <parent link="wrist"/><child link="hand"/><origin xyz="0 0 0.085"/><axis xyz="0 0 1"/>
    <limit velocity="4" effort="10"/>
  </joint>
  <joint name="grip" type="prismatic">
    <parent link="hand"/><child link="left_finger"/><origin xyz="0 0 0.04"/><axis xyz="0 1 0"/>
    <limit lower="0.005" upper="0.045" velocity="0.1" effort="40"/>
  </joint>
  <joint name="other_grip" type="prismatic">
    <parent link="hand"/><child link="right_finger"/><origin xyz="0 0 0.04"/><axis xyz="0 -1 0"/>
    <limit lower="0.005" upper="0.045" velocity="0.1" effort="40"/><mimic joint="grip"/>
  </joint>
  <joint name="tool_mount" type="fixed">
    <parent link="hand"/><child link="tool"/><origin xyz="0 0 0.095"/>
  </joint>
</robot>
