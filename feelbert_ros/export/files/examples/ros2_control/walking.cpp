// A ros2_control controller that runs Feelbert's tick in the manager's own loop.

#include <feelbert.h>

#include <array>
#include <atomic>
#include <chrono>
#include <cmath>
#include <controller_interface/controller_interface.hpp>
#include <geometry_msgs/msg/twist.hpp>
#include <geometry_msgs/msg/twist_stamped.hpp>
#include <mutex>
#include <pluginlib/class_list_macros.hpp>
#include <std_srvs/srv/trigger.hpp>
#include <string>
#include <utility>
#include <vector>

namespace feelbert_@NAME@ {

using controller_interface::CallbackReturn;
using controller_interface::InterfaceConfiguration;
using geometry_msgs::msg::Twist;
using geometry_msgs::msg::TwistStamped;
using std_srvs::srv::Trigger;
using Request = const char *(*)(feelbert_controller *);

// Each joint's command interfaces, and the array of the result that each is given.
const std::pair<const char *, feelbert_real (feelbert_result::*)[12]> OUTPUTS[] = {
#if defined(FEELBERT_POSITION_ACTUATION) || defined(FEELBERT_IMPEDANCE_ACTUATION)
    {"position", &feelbert_result::position},
#endif
#if defined(FEELBERT_VELOCITY_ACTUATION) || defined(FEELBERT_IMPEDANCE_ACTUATION)
    {"velocity", &feelbert_result::velocity},
#endif
#if defined(FEELBERT_EFFORT_ACTUATION) || defined(FEELBERT_IMPEDANCE_ACTUATION)
    {"effort", &feelbert_result::effort},
#endif
#if defined(FEELBERT_IMPEDANCE_ACTUATION)
    {"kp", &feelbert_result::stiffness},
    {"kd", &feelbert_result::damping},
#endif
};
const char *const IMU[] = {
    "orientation.x", "orientation.y", "orientation.z", "orientation.w",
    "angular_velocity.x", "angular_velocity.y", "angular_velocity.z",
    "linear_acceleration.x", "linear_acceleration.y", "linear_acceleration.z"};
const std::pair<const char *, Request> REQUESTS[] = {
    {"stop", feelbert_stop}, {"damp", feelbert_damp}, {"stand", feelbert_stand},
    {"lie_down", feelbert_lie_down}, {"recover", feelbert_recover}};

class Walking : public controller_interface::ControllerInterface {
public:
    CallbackReturn on_init() override {
        auto_declare<std::string>("imu", "");
        auto_declare<bool>("joint_velocities", true);
        auto_declare<double>("command_timeout", 0.5);
        auto_declare<bool>("enable_stamped_cmd_vel", false);
        return CallbackReturn::SUCCESS;
    }

    CallbackReturn on_configure(const rclcpp_lifecycle::State &) override {
        const auto node = get_node();
        imu_ = node->get_parameter("imu").as_string();
        has_velocities_ = FEELBERT_JOINT_FEEDBACK && node->get_parameter("joint_velocities").as_bool();
        timeout_ = node->get_parameter("command_timeout").as_double();
        if (std::abs(get_update_rate() - static_cast<double>(FEELBERT_RATE)) > 0.5 || !(timeout_ > 0)) {
            RCLCPP_ERROR(node->get_logger(), "update_rate must be the export's %g Hz, and command_timeout above 0",
                         static_cast<double>(FEELBERT_RATE));
            return CallbackReturn::ERROR;
        }
        if (node->get_parameter("enable_stamped_cmd_vel").as_bool()) {
            cmd_vel_ = node->create_subscription<TwistStamped>(
                "cmd_vel", 1, [this](const TwistStamped &message) { hear(message.twist); });
        } else {
            cmd_vel_ = node->create_subscription<Twist>(
                "cmd_vel", 1, [this](const Twist &message) { hear(message); });
        }
        services_.clear();
        for (const auto &each : REQUESTS) {
            services_.push_back(node->create_service<Trigger>(
                each.first, [this, each](Trigger::Request::SharedPtr, Trigger::Response::SharedPtr answer) {
                    const char *refusal = ask(each.second);
                    answer->success = refusal == nullptr;
                    answer->message = refusal ? refusal : "";
                }));
        }
        reporter_ = node->create_wall_timer(std::chrono::milliseconds(100), [this] { report(); });
        return CallbackReturn::SUCCESS;
    }

    InterfaceConfiguration command_interface_configuration() const override {
        InterfaceConfiguration wanted{controller_interface::interface_configuration_type::INDIVIDUAL, {}};
        for (const auto &output : OUTPUTS) add_joints(wanted, output.first);
        return wanted;
    }

    InterfaceConfiguration state_interface_configuration() const override {
        InterfaceConfiguration wanted{controller_interface::interface_configuration_type::INDIVIDUAL, {}};
        if (FEELBERT_JOINT_FEEDBACK) add_joints(wanted, "position");
        if (has_velocities_) add_joints(wanted, "velocity");
        for (const char *name : IMU) {
            if (!imu_.empty()) wanted.names.push_back(imu_ + "/" + name);
        }
        return wanted;
    }

    CallbackReturn on_activate(const rclcpp_lifecycle::State &) override {
        const std::lock_guard<std::mutex> lock(mutex_);
        feelbert_init(&controller_);
        shared_ = Shared{};
        command_ = feelbert_command{};
        result_ = feelbert_result{};
        active_ = true;
        return CallbackReturn::SUCCESS;
    }

    // The hardware keeps the last command, so that is one which it can keep for ever.
    CallbackReturn on_deactivate(const rclcpp_lifecycle::State &) override {
        active_ = false;
        for (int joint = 0; joint < 12; joint++) result_.velocity[joint] = result_.effort[joint] = 0;
        send();
        return CallbackReturn::SUCCESS;
    }

    controller_interface::return_type update(const rclcpp::Time &, const rclcpp::Duration &period) override {
        trade();
        if ((age_ += period.seconds()) > timeout_) command_ = feelbert_command{};
        for (size_t i = 0; i < state_interfaces_.size(); i++) {
            readings_[i] = static_cast<feelbert_real>(state_interfaces_[i].get_optional().value_or(readings_[i]));
        }
        feelbert_sensors sensors{};
        const feelbert_real *next = readings_.data();
        if (FEELBERT_JOINT_FEEDBACK) sensors.joint_positions = std::exchange(next, next + 12);
        if (has_velocities_) sensors.joint_velocities = std::exchange(next, next + 12);
        if (!imu_.empty()) {
            sensors.orientation = next;
            sensors.angular_velocity = next + 4;
            sensors.linear_acceleration = next + 7;
        }
        feelbert_step(&controller_, &command_, &sensors, static_cast<feelbert_real>(period.seconds()), &result_);
        warnings_ |= result_.warnings;
        send();
        return controller_interface::return_type::OK;
    }

private:
    // What the loop trades with the callbacks.
    struct Shared {
        feelbert_command command;
        bool is_new;
        Request request;
        const char *refusal;
        feelbert_result result;  // with the warnings of all ticks since the last report
    };

    static void add_joints(InterfaceConfiguration &wanted, const char *kind) {
        for (int joint = 0; joint < 12; joint++) {
            wanted.names.push_back(std::string(feelbert_joint_name(joint)) + "/" + kind);
        }
    }

    // The loop never waits for a callback: it trades on the next tick instead.
    void trade() {
        const std::unique_lock<std::mutex> lock(mutex_, std::try_to_lock);
        if (!lock) return;
        if (std::exchange(shared_.is_new, false)) command_ = shared_.command, age_ = 0;
        if (shared_.request) {
            shared_.refusal = std::exchange(shared_.request, nullptr)(&controller_);
            command_ = feelbert_command{};  // a speed from before it must not start the robot
        }
        const unsigned long unreported = shared_.result.warnings | std::exchange(warnings_, 0);
        shared_.result = result_;
        shared_.result.warnings = unreported;
    }

    void send() {
#ifdef FEELBERT_POSITION_ACTUATION
        if (!result_.started) return;  // a servo jumps to any angle that it is sent
#endif
        size_t index = 0;
        for (const auto &output : OUTPUTS) {
            for (const feelbert_real value : result_.*output.second) {
                if (!command_interfaces_[index++].set_value(static_cast<double>(value))) unsent_ = true;
            }
        }
    }

    void hear(const Twist &twist) {
        const std::lock_guard<std::mutex> lock(mutex_);
        shared_.command.vx = static_cast<feelbert_real>(twist.linear.x);
        shared_.command.vy = static_cast<feelbert_real>(twist.linear.y);
        shared_.command.yaw_rate = static_cast<feelbert_real>(twist.angular.z);
        shared_.is_new = true;
    }

    const char *ask(Request request) {
        std::unique_lock<std::mutex> lock(mutex_);
        shared_.request = request;
        for (int waits = 0; waits < 1000 && active_ && shared_.request; waits++) {
            lock.unlock();
            rclcpp::sleep_for(std::chrono::milliseconds(1));
            lock.lock();
        }
        return std::exchange(shared_.request, nullptr) ? "the controller is not running" : shared_.refusal;
    }

    void report() {
        if (!active_) return;
        std::unique_lock<std::mutex> lock(mutex_);
        const feelbert_result result = shared_.result;
        shared_.result.warnings = 0;
        lock.unlock();
        char text[FEELBERT_TEXT_SIZE];
        const auto logger = get_node()->get_logger();
        if (reason_ != feelbert_reason(&result, text, sizeof text)) {
            reason_ = text;
            RCLCPP_INFO(logger, "%s: %s", feelbert_state_name(result.state), text);
        }
        for (unsigned long bit = 1; bit != 0; bit <<= 1) {
            if (result.warnings & bit & ~told_) {
                RCLCPP_WARN(logger, "%s", feelbert_warning(&result, bit, text, sizeof text));
            }
        }
        told_ = result.warnings;
        if (unsent_.exchange(false)) RCLCPP_WARN(logger, "the hardware did not take a command");
    }

    std::string imu_, reason_;
    bool has_velocities_ = false;
    double timeout_ = 0, age_ = 0;
    unsigned long warnings_ = 0, told_ = 0;
    feelbert_controller controller_;
    feelbert_command command_{};
    feelbert_result result_{};
    std::array<feelbert_real, 34> readings_{};
    std::atomic<bool> active_{false}, unsent_{false};
    std::mutex mutex_;
    Shared shared_{};
    rclcpp::SubscriptionBase::SharedPtr cmd_vel_;
    std::vector<rclcpp::Service<Trigger>::SharedPtr> services_;
    rclcpp::TimerBase::SharedPtr reporter_;
};

}  // namespace feelbert_@NAME@

PLUGINLIB_EXPORT_CLASS(feelbert_@NAME@::Walking, controller_interface::ControllerInterface)
