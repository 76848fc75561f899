<robot name="leg">
  <link name="base"><collision><geometry><box size="0.5 0.5 0.25"/></geometry></collision></link>
  <link name="thigh">
    <collision><origin xyz="0.5 0 0" rpy="0 1.5 0"/><geometry><cylinder radius="0.1" length="0.5"/></geometry></collision>
    <collision><geometry><sphere radius="0.125"/></geometry></collision>
  </link>
  <joint name="hip" type="revolute">
    <parent link="base"/><child link="thigh"/><origin xyz="0 0 0.5"/><axis xyz="0 0 1"/>
    <limit lower="-2" upper="2.5" effort="1" velocity="1.5"/>
  </joint>
</robot>
