<library path="feelbert_@NAME@_controller">
  <class name="feelbert_@NAME@/Walking" type="feelbert_@NAME@::Walking"
         base_class_type="controller_interface::ControllerInterface">
    <description>Walks the quadruped @NAME@ by cmd_vel.</description>
  </class>
</library>
